import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { withFields } from '../components/form.ts';
import { HeldNotice } from '../components/hold.tsx';
import { errorMessage, setToken } from '../connection/api.ts';
import { connectionState, mayChange } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';
import { sensorWarnings } from '../sensors/warnings.ts';
import { SoundNotices } from '../sound/notices.tsx';

const MAX_NAMED = 3;

const TokenForm = (): JSX.Element => (
  <form class="notice" onSubmit={withFields(({ token }) => setToken(token))}>
    <p>You can watch. To change anything, or to hold the show, enter the token that Tutti printed when it started.</p>
    <input name="token" aria-label="Token" required pattern="\s*[!-~]+\s*" autocomplete="off" autocapitalize="off" />
    <button type="submit">Unlock</button>
  </form>
);

async function dismissAll(ids: string[]): Promise<void> {
  // A sensor that has come back in the meantime must not be shut out.
  for (const name of ids) if (sensorWarnings.peek().get(name)?.isCritical) await command('dismiss', { name });
}

function SensorAlarm(): JSX.Element | null {
  const all = [...sensorWarnings.value.values()];
  if (all.length === 0) return null;
  const named = all.slice(0, MAX_NAMED).map(({ who, what }) => `${who}: ${what}`);
  const silent = [...sensorWarnings.value].flatMap(([id, { isCritical }]) => (isCritical ? id : []));
  return (
    <div class={`notice alarm ${silent.length > 0 ? 'bad' : 'warn'}`}>
      <p>
        <a href="#sensors">
          ⚠ {[...named, ...(all.length > MAX_NAMED ? [`and ${all.length - MAX_NAMED} more`] : [])].join(' · ')}
        </a>
      </p>
      {silent.length > 0 && mayChange.value && (
        <button type="button" title="Removes the silent sensors from the cast" onClick={() => dismissAll(silent)}>
          Dismiss
        </button>
      )}
    </div>
  );
}

const dismissed = signal<string[]>([]);
// The next crash may produce the same message, which must be displayed again.
connectionState.subscribe((state) => {
  if (state === 'lost') dismissed.value = [];
});

/** What Tutti restored after a crash, and its other warnings, each displayed until it is dismissed. */
function ServerWarnings(): JSX.Element {
  const { resumed, warnings = [] } = status.value ?? {};
  const texts = [resumed ?? [], warnings].flat().filter((text) => !dismissed.value.includes(text));
  return (
    <>
      {texts.map((text) => (
        <div key={text} class="notice warn">
          <p>{text}</p>
          <button type="button" onClick={() => (dismissed.value = [...dismissed.value, text])}>
            Dismiss
          </button>
        </div>
      ))}
    </>
  );
}

function problems(): string[] {
  if (!status.value) return [];
  const { sources, outputs, config, recording } = status.value;
  return [
    ...[...sources, ...outputs.filter(({ type }) => type !== 'audio')].map(
      ({ name, problem }) => problem && (problem.includes(`"${name}"`) ? problem : `${name}: ${problem}`),
    ),
    config.problem && `${config.problem}\nThe show keeps playing its previous config.`,
    recording?.problem && `Recording: ${recording.problem}`,
  ].flatMap((text) => text || []);
}

export function Notices(): JSX.Element {
  return (
    <div class="notices" role="alert">
      {connectionState.value === 'lost' ? (
        <p class="notice alarm bad">⚠ Tutti is not answering. Check its terminal. This page reconnects by itself.</p>
      ) : (
        <>
          <HeldNotice />
          <SensorAlarm />
          <SoundNotices />
          <ServerWarnings />
          {!mayChange.value && <TokenForm />}
          {problems().map((text) => (
            <p key={text} class="notice warn">
              ⚠ {text}
            </p>
          ))}
        </>
      )}
      {errorMessage.value && (
        <div class="notice warn">
          <p>⚠ {errorMessage.value}</p>
          <button type="button" onClick={() => (errorMessage.value = undefined)}>
            Dismiss
          </button>
        </div>
      )}
    </div>
  );
}
