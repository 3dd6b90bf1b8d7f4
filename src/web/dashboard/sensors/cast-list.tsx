import type { JSX } from 'preact';
import { formatLimb } from '../../../base/format.ts';
import type { SensorReport, Status } from '../../../protocol/index.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import { openDialog } from '../components/dialog.tsx';
import { NameDialog } from '../components/name-dialog.tsx';
import { Toggle } from '../components/toggle.tsx';
import { change, edit, parsedDraft } from '../config/draft.ts';
import { removeAt, setAt } from '../config/edit.ts';
import { assertNameIsFree } from '../config/restructure.ts';
import { cast } from '../connection/cast.ts';
import { mayChange } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';

type WaitingDevice = Status['cast']['waiting'][number];

/** A crowd is not listed in full. The table of sensors has everyone. */
const MAX_LISTED = 48;
const WAITING = {
  spare: { state: 'Spare', action: 'Play now' },
  newcomer: { state: 'Waiting', action: 'Let in' },
  dismissed: { state: 'Dismissed', action: 'Let in' },
};

const isPhone = ({ source }: { source: string }): boolean =>
  status.value?.sources.some(({ name, type }) => name === source && type === 'phones') === true;

const Charge = ({ charge }: { charge: number | null | undefined }): JSX.Element | null =>
  typeof charge === 'number' ? <small>Battery {Math.round(100 * charge)}%</small> : null;

const Action = ({ label, who, onClick }: { label: string; who: string; onClick: () => void }): JSX.Element | null =>
  mayChange.value ? (
    <button type="button" class="small" aria-label={`${label}: ${who}`} onClick={onClick}>
      {label}
    </button>
  ) : null;

function DancerRow({ name, colour, sensors }: { name: string; colour?: string; sensors: SensorReport[] }): JSX.Element {
  const online = sensors.filter((sensor) => sensor.online);
  const isOnlyListed = JSON.stringify(parsedDraft.value?.dancers?.[name]) === '{}';
  const isLive = sensors.some((sensor) => !sensor.simulated);
  return (
    <li>
      <DancerLabel name={name} colour={colour} />
      {online.length > 0 ? (
        <span class="tag good">Present</span>
      ) : (
        <b class={sensors.length > 0 ? 'tag bad' : 'tag warn'}>{sensors.length > 0 ? 'Silent' : 'Missing'}</b>
      )}
      <Charge charge={online.at(0)?.charge} />
      <span class="group push-right">
        {online.some(isPhone) && <Action label="Flash" who={name} onClick={() => command('flash', { name })} />}
        {isLive && <Action label="Dismiss" who={name} onClick={() => command('dismiss', { name })} />}
        {sensors.length === 0 && isOnlyListed && (
          <Action label="Remove" who={name} onClick={() => change((text) => removeAt(text, ['dancers', name]))} />
        )}
      </span>
    </li>
  );
}

function WaitingRow({ device }: { device: WaitingDevice }): JSX.Element {
  const { id: name, dancer, limb, state, charge } = device;
  const who = state === 'spare' ? `${dancer}'s spare` : dancer;
  return (
    <li class={state}>
      <DancerLabel name={limb === 'body' ? who : `${who}, ${formatLimb(limb)}`} />
      <span class={state === 'newcomer' ? 'tag warn' : 'tag'}>{WAITING[state].state}</span>
      <Charge charge={charge} />
      <span class="group push-right">
        <Action label={WAITING[state].action} who={who} onClick={() => command('admit', { name })} />
        {isPhone(device) && <Action label="Flash" who={who} onClick={() => command('flash', { name })} />}
        {state !== 'dismissed' && <Action label="Dismiss" who={who} onClick={() => command('dismiss', { name })} />}
      </span>
    </li>
  );
}

function openAddRoleDialog(): void {
  const add = (name: string): Promise<void> =>
    edit((text) => {
      assertNameIsFree(text, 'dancers', name);
      return setAt(text, ['dancers', name], {});
    });
  openDialog(
    <NameDialog title="Add role" action="Add" onName={add}>
      <p class="muted">Phones offer the role to tap, and Tutti tells you while no one has taken it.</p>
    </NameDialog>,
  );
}

/** Who is expected, who is here, and which devices wait to play. */
export function CastList(): JSX.Element | null {
  if (!status.value) return null;
  const { sensors, cast: report } = status.value;
  const names = [...new Set([...report.roles, ...cast.value].map(({ name }) => name))];
  const spares = report.waiting.filter(({ state }) => state === 'spare');
  const outside = report.waiting.filter(({ state }) => state !== 'spare');
  return (
    <section class="card cast" aria-label="Cast">
      <div class="heading">
        <h2 class="grow">Cast</h2>
        {mayChange.value && (
          <span class="group">
            {outside.filter(({ state }) => state === 'newcomer').length > 1 && (
              <button type="button" onClick={() => command('admit', {})}>
                Let everyone in
              </button>
            )}
            <button type="button" onClick={openAddRoleDialog}>
              Add role
            </button>
            <Toggle on={report.closed} onChange={(on) => command('closeCast', { on })}>
              Close the cast
            </Toggle>
          </span>
        )}
      </div>
      {report.closed && <small>The cast is closed: a newcomer waits here until you let them in.</small>}
      <ul>
        {outside.slice(0, MAX_LISTED).map((device) => (
          <WaitingRow key={device.id} device={device} />
        ))}
        {names
          .slice(0, MAX_LISTED)
          .flatMap((name) => [
            <DancerRow
              key={`dancer ${name}`}
              name={name}
              colour={cast.value.find((dancer) => dancer.name === name)?.colour}
              sensors={sensors.filter(({ dancer }) => dancer === name)}
            />,
            ...spares
              .filter(({ dancer }) => dancer === name)
              .map((device) => <WaitingRow key={device.id} device={device} />),
          ])}
      </ul>
      {names.length > MAX_LISTED && <small>And {names.length - MAX_LISTED} more, in the table of sensors.</small>}
    </section>
  );
}
