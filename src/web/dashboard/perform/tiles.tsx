import type { JSX } from 'preact';
import { dancerColours } from '../../../base/palette.ts';
import type { CastReport, SensorReport, Status } from '../../../protocol/index.ts';
import { Meter } from '../components/meter.tsx';
import { numberAt, useSubscription, values } from '../connection/socket.ts';
import { command } from '../connection/status.ts';
import { sensorWarnings } from '../sensors/warnings.ts';
import { formatCharge, LOW_CHARGE } from './checks.ts';
import './tiles.css';

/** Every role has a tile. Others have one up to this total, so that an audience does not bury the cast. */
const MAX_TILES = 24;

interface TileProps {
  name: string;
  path: string;
  colour?: string;
  isRole: boolean;
  sensors: SensorReport[];
  spares: number;
  hasPhone: boolean;
}

const Level = ({ path, colour }: Pick<TileProps, 'path' | 'colour'>): JSX.Element => (
  <Meter share={numberAt(values.value, `${path}/level`)} colour={colour} />
);

function Tile({ name, path, colour, isRole, sensors, spares, hasPhone }: TileProps): JSX.Element {
  const isOnline = sensors.some(({ online }) => online);
  const [warning] = sensors.flatMap(({ id }) => sensorWarnings.value.get(id) ?? []);
  const charge = Math.min(...sensors.flatMap(({ charge, online }) => (online ? (charge ?? []) : [])));
  const state = isOnline ? (warning?.what ?? 'playing') : sensors.length > 0 ? 'silent' : 'missing';
  return (
    <li class={`tile ${isOnline ? (warning ? 'weak' : '') : 'absent'}`} style={{ borderTopColor: colour }}>
      <div class="heading">
        <bdi class="grow">{name}</bdi>
        {isOnline && hasPhone && (
          <button
            type="button"
            class="small"
            aria-label={`Flash the phone of ${name}`}
            onClick={() => command('flash', { name })}
          >
            Flash
          </button>
        )}
        {!isOnline && !isRole && (
          <button
            type="button"
            class="small"
            aria-label={`Dismiss ${name}`}
            onClick={() => command('dismiss', { name })}
          >
            Dismiss
          </button>
        )}
      </div>
      <Level path={path} colour={colour} />
      <p>
        <span class="state">{state}</span>
        {spares > 0 && <span>{spares === 1 ? 'Spare' : `${spares} spares`}</span>}
        {charge <= 1 && <span class={charge < LOW_CHARGE ? 'low' : undefined}>Battery {formatCharge(charge)}</span>}
      </p>
    </li>
  );
}

const Newcomer = ({ id, dancer }: CastReport['waiting'][number]): JSX.Element => (
  <li class="tile newcomer">
    <div class="heading">
      <bdi class="grow">{dancer}</bdi>
      <button
        type="button"
        class="small"
        aria-label={`Let ${dancer} in`}
        onClick={() => command('admit', { name: id })}
      >
        Let in
      </button>
    </div>
    <p>Waiting to join</p>
  </li>
);

export function Tiles({ status: { cast, sensors, sources } }: { status: Status }): JSX.Element {
  const roles = new Map(cast.roles.map(({ path, name }) => [path, name]));
  const all = new Map([...roles, ...sensors.map(({ dancerPath, dancer }) => [dancerPath, dancer] as const)]);
  const shown = [...all].slice(0, Math.max(MAX_TILES, roles.size));
  const newcomers = cast.waiting.filter(({ state }) => state === 'newcomer');
  const colours = dancerColours([...all.values()], [...roles.values()]);
  const phones = sources.filter(({ type }) => type === 'phones').map(({ name }) => name);
  const others = all.size - shown.length + Math.max(0, newcomers.length - MAX_TILES);
  useSubscription({ paths: all.size > shown.length ? shown.map(([path]) => `${path}/level`) : ['/dancer/*/level'] });
  return (
    <>
      <ul class="tiles" aria-label="Dancers">
        {shown.map(([path, name]) => {
          const own = sensors.filter(({ dancerPath }) => dancerPath === path);
          return (
            <Tile
              key={path}
              name={name}
              path={path}
              colour={colours.get(name)}
              isRole={roles.has(path)}
              sensors={own}
              spares={cast.waiting.filter(({ state, dancer }) => state === 'spare' && dancer === name).length}
              hasPhone={own.some(({ source }) => phones.includes(source))}
            />
          );
        })}
        {newcomers.slice(0, MAX_TILES).map((each) => (
          <Newcomer key={each.id} {...each} />
        ))}
      </ul>
      {others > 0 && <p class="muted">{others} more are listed in the Sensors view.</p>}
    </>
  );
}
