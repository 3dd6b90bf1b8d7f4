// Decides whether a show is ready, from its status. It touches no page, so that it can be tested by itself.
import { formatCount } from '../../../base/format.ts';
import type { SensorReport, Status, StorageReport } from '../../../protocol/index.ts';

export interface Check {
  name: string;
  /** Only a `problem` makes the show not ready. `unknown` is for what Tutti cannot tell, or does not need. */
  state: 'good' | 'problem' | 'unknown';
  text: string;
  /** What the operator can do about it from here. */
  fix?: 'eject' | 'save' | 'sound' | 'sensors' | 'outputs' | 'music';
}

/** Below this charge, a phone with its screen on may not last a performance. */
export const LOW_CHARGE = 0.3;
/** About an hour's recording of 25 sensors. */
const LOW_DISK_MEGABYTES = 500;
const MAX_NAMED = 4;

function listOf(names: string[]): string {
  const all = [...new Set(names)];
  const shown = all.length > MAX_NAMED ? [...all.slice(0, MAX_NAMED - 1), `${all.length - MAX_NAMED + 1} more`] : all;
  return new Intl.ListFormat('en-GB').format(shown);
}

const good = (name: string, text: string): Check => ({ name, state: 'good', text });
const unknown = (name: string, text: string): Check => ({ name, state: 'unknown', text });
const problem = (name: string, text: string, fix?: Check['fix']): Check => ({ name, state: 'problem', text, fix });

export const formatCharge = (charge: number): string => `${Math.round(100 * charge)}%`;

/** The sensors of the show's roles. An audience's phones do not decide whether it is ready. */
function sensorsOfCast({ sensors, cast: { roles } }: Status): SensorReport[] {
  return roles.length === 0
    ? sensors
    : sensors.filter(({ dancerPath }) => roles.some(({ path }) => path === dancerPath));
}

function checkCast({ sources, dropped, simulated, missing, cast, sensors }: Status): Check {
  if (dropped) return problem('Cast', 'A recording is playing in place of the dancers.', 'eject');
  if (missing.length > 0)
    return problem('Cast', `${listOf(missing)} ${missing.length === 1 ? 'is' : 'are'} missing.`, 'sensors');
  const online = new Set(sensors.filter(({ online }) => online).map(({ dancer }) => dancer));
  if (online.size === 0) return problem('Cast', 'No dancer has joined.', 'sensors');
  if (simulated) return problem('Cast', 'The dancers are simulated.', 'sensors');
  const present = cast.roles.length > 0 ? 'Every role is present.' : `${formatCount(online.size, 'dancer')} present.`;
  return good('Cast', sources.some(({ playback }) => playback) ? `${present} The show plays a recording.` : present);
}

function checkSignal(status: Status, warnings: ReadonlyMap<string, { who: string; what: string }>): Check {
  const broken = status.sources.find((source) => source.problem);
  if (broken) return problem('Signal', `${broken.name}: ${broken.problem}`, 'sensors');
  const sensors = sensorsOfCast(status);
  const weak = sensors.flatMap(({ id }) => warnings.get(id) ?? []).filter(({ what }) => !what.includes('battery'));
  if (weak.length > 0)
    return problem('Signal', `${listOf(weak.map(({ who, what }) => `${who} is ${what}`))}.`, 'sensors');
  return sensors.length === 0 ? unknown('Signal', 'No sensor yet.') : good('Signal', 'Every sensor is heard well.');
}

function checkBatteries(status: Status, warnings: ReadonlyMap<string, { what: string }>): Check {
  const sensors = sensorsOfCast(status).filter(({ online }) => online);
  const low = sensors.flatMap(({ id, dancer, charge }) => {
    if (charge !== null) return charge < LOW_CHARGE ? `${dancer} (${formatCharge(charge)})` : [];
    return warnings.get(id)?.what.includes('battery') ? dancer : [];
  });
  if (low.length > 0) return problem('Batteries', `Low: ${listOf(low)}.`);
  const untold = sensors.filter(({ charge, battery }) => charge === null && battery === null);
  if (untold.length === sensors.length)
    return unknown('Batteries', 'No sensor reports its battery. Check them by hand.');
  const charges = sensors.flatMap(({ charge }) => charge ?? []);
  const lowest = charges.length > 0 ? `The lowest is at ${formatCharge(Math.min(...charges))}.` : 'None is low.';
  const rest = untold.length > 0 ? ` Check ${listOf(untold.map(({ dancer }) => dancer))} by hand.` : '';
  return good('Batteries', lowest + rest);
}

function checkOutputs({ outputs, muted, soloed }: Status): Check {
  // An audio output is the concern of the checks of sound and files.
  const closed = outputs
    .filter(({ type, state, problem }) => type !== 'audio' && (state !== 'open' || problem))
    .map(({ name }) => name);
  if (outputs.length === 0) return problem('Outputs', 'The show has no output.', 'outputs');
  if (closed.length > 0) return problem('Outputs', `Not working: ${listOf(closed)}.`, 'outputs');
  if (soloed.length > 0) return problem('Outputs', `A solo silences the rest: ${listOf(soloed)}.`, 'music');
  const open = `Open: ${listOf(outputs.map(({ name }) => name))}.`;
  return good('Outputs', muted.length > 0 ? `${open} Muted: ${listOf(muted)}.` : open);
}

function checkSound({ audio, outputs }: Status): Check {
  const { needed, playing, loading, page, device, volume } = audio;
  const isOnlyWayOut = outputs.length > 0 && outputs.every(({ target }) => target === 'the dashboard');
  if (!playing)
    return needed || isOnlyWayOut
      ? problem('Sound', 'No page is playing the sound.', 'sound')
      : unknown('Sound', 'Other programs make it. Listen for yourself.');
  if (loading) return problem('Sound', 'The sounds are still loading.');
  if (volume === 0) return problem('Sound', 'The volume is at zero.');
  return good('Sound', `Playing in ${page}${device ? `, on ${device}` : ''}.`);
}

function checkFiles({ styles, config, audio }: Status, storage: StorageReport | undefined): Check {
  if (config.problem) return problem('Files', "The show's file cannot be loaded.");
  if (storage?.missingFiles.length) return problem('Files', `Missing: ${listOf(storage.missingFiles)}.`);
  if (audio.problems.length > 0) return problem('Files', audio.problems[0]);
  const untaught = styles.filter(({ examples }) => examples.some((each) => each.problem)).map(({ name }) => name);
  if (untaught.length > 0) return problem('Files', `An example of ${listOf(untaught)} cannot be used.`);
  return storage ? good('Files', 'All are found.') : unknown('Files', 'Not checked yet.');
}

function checkDisk({ recording }: Status, storage: StorageReport | undefined): Check {
  if (recording?.state === 'failed') return problem('Disk', 'The last recording failed.');
  const free = storage?.freeMegabytes ?? null;
  if (free === null) return unknown('Disk', 'Its free space is not known.');
  const amount = free < 1000 ? `${free} MB` : `${(free / 1000).toFixed(free < 10_000 ? 1 : 0)} GB`;
  return free < LOW_DISK_MEGABYTES ? problem('Disk', `Only ${amount} is free.`) : good('Disk', `${amount} free.`);
}

function checkSaved({ config: { file, revision, savedRevision } }: Status): Check {
  if (file === null) return problem('Saved', 'The show has no file yet.', 'save');
  return revision === savedRevision ? good('Saved', file) : problem('Saved', 'There are unsaved edits.', 'save');
}

/** @param warnings The sensors' warnings, by their ids. */
export const checksOf = (
  status: Status,
  storage: StorageReport | undefined,
  warnings: ReadonlyMap<string, { who: string; what: string }>,
): Check[] => [
  checkCast(status),
  checkSignal(status, warnings),
  checkBatteries(status, warnings),
  checkOutputs(status),
  checkSound(status),
  checkFiles(status, storage),
  checkDisk(status, storage),
  checkSaved(status),
];
