import type { JSX } from 'preact';
import { safeName } from '../../../features/core/paths.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import type { Dancer } from '../connection/cast.ts';
import { numberAt, values } from '../connection/socket.ts';
import { glowOf, outlineOf, PARTS, type Part, partOf } from './body.ts';
import { WholeBody } from './whole-body.tsx';

function Limb({ dancer, part }: { dancer: Dancer; part: Part }): JSX.Element {
  const worn = dancer.sensors.filter(({ limb }) => partOf(limb) === part);
  const paths = worn.map(({ limb }) => `${dancer.path}/${safeName(limb)}`);
  const most = (leaf: string): number =>
    Math.max(0, ...paths.map((path) => numberAt(values.value, `${path}/${leaf}`) ?? 0));
  const d = outlineOf(part, Math.min(most('level'), 1));
  if (worn.length === 0) return <path class={`no-sensor ${part}`} d={d} />;
  if (!worn.some(({ online }) => online)) return <path class="offline" d={d} />;
  const glow = glowOf(most('activity'));
  return (
    <g class={part}>
      <path class="halo" d={d} stroke-opacity={(0.3 * glow).toFixed(2)} />
      <path d={d} stroke-opacity={(0.4 + 0.6 * glow).toFixed(2)} />
      {paths.map((path) => (
        <path key={path} class="flash" d={d} data-flash={`${path}/hit`} />
      ))}
    </g>
  );
}

/** A role that no one has joined. */
export const MissingFigure = ({ name }: { name: string }): JSX.Element => (
  <li>
    <svg viewBox="-64 0 128 168" aria-hidden="true">
      <path class="offline" d={PARTS.map((part) => outlineOf(part, 0)).join('')} />
    </svg>
    <bdi class="role-name">{name}</bdi>
    <span class="roles">
      <b class="tag bad">Missing</b>
    </span>
  </li>
);

export function Figure({ dancer }: { dancer: Dancer }): JSX.Element {
  const frame = values.value;
  const group = numberAt(frame, `${dancer.path}/group`);
  const style = frame[`${dancer.path}/style`];
  const isSolo = frame[`${dancer.path}/solo`] === 1;
  return (
    <li style={{ color: dancer.colour }}>
      <svg viewBox="-64 0 128 168" aria-hidden="true">
        <path class="spotlight" d="M-14 0h28l42 155a56 10 0 0 1-112 0z" style={{ opacity: Number(isSolo) }} />
        <ellipse class={group === null ? 'floor' : `floor grouped g${group % 4}`} cy="156" rx="44" ry="8" />
        {dancer.sensors.length === 1 ? (
          <WholeBody dancer={dancer} />
        ) : (
          PARTS.map((part) => <Limb key={part} dancer={dancer} part={part} />)
        )}
      </svg>
      <DancerLabel name={dancer.name} colour={dancer.colour} />
      <span class="roles">
        {frame['/ensemble/leader'] === dancer.name && <b class="tag lead">★ Leads</b>}
        {style && <bdi class="tag good style">{style}</bdi>}
        {isSolo && <b class="tag lead">Solo</b>}
        {group !== null && <span class={`tag g${group % 4}`}>Group {group}</span>}
        {!dancer.sensors.some(({ online }) => online) && <b class="tag bad">Offline</b>}
      </span>
    </li>
  );
}
