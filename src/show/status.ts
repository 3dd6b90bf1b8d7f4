import { basename } from 'node:path';
import { orderedEntries } from '../base/key-order.ts';
import type { LiveConfig } from '../config/live.ts';
import type { SensorPlace } from '../features/core/layout.ts';
import type { ConfigReport, SensorReport, SourceReport, Status } from '../protocol/index.ts';
import { castStatusOf, isOnline } from './cast/report.ts';
import type { ShowController } from './controller.ts';
import { suggestedBufferMs } from './jitter-meter.ts';
import type { Member } from './sensor-registry.ts';
import type { Show } from './show.ts';

/** For clients without the token. The real message quotes the file, which may hold passwords. */
const PROBLEM_WITHOUT_DETAILS =
  "The config file has a fault, and the show goes on as it was. Tutti's terminal says where.";

const round = (value: number, digits: number): number => Number(value.toFixed(digits));

export const isSimulated = ({ config }: Show): boolean =>
  Object.values(config.sources).some(({ type }) => type === 'simulate');

function sensorReport(show: Show, { id, dancer, limb, names }: SensorPlace, member: Member): SensorReport {
  const { samples, rate, battery, sourceName } = member;
  // A replay counts samples as it reads them, which is ahead of playback, so its loss is relative to its own count.
  const {
    lost = 0,
    loss,
    duplicates = 0,
    samples: read = samples,
    clock = 'device',
    charge = null,
  } = member.source.countsOf(member.ownId) ?? {};
  const age = show.now() - member.heardAt;
  const online = isOnline(show, member);
  return {
    id,
    path: `/sensor/${names.sensor}`,
    source: sourceName,
    simulated: show.config.sources[sourceName]?.type === 'simulate',
    dancer,
    dancerPath: `/dancer/${names.dancer}`,
    limb,
    online,
    rate: online ? rate && round(rate, 1) : 0,
    loss: round(loss ?? (lost && lost / (lost + read)), 4),
    age: round(age / show.speed, 3),
    jitterMs: online ? member.jitter.jitterMs : null,
    samples,
    lost,
    duplicates,
    clock,
    gravity: member.hasGravity,
    battery,
    charge,
  };
}

export const configReportOf = ({ file, revision, savedRevision, problem }: LiveConfig): ConfigReport => ({
  file: file === undefined ? null : basename(file),
  revision,
  savedRevision,
  problem,
});

export function statusOf(
  { show, live, hasDropped, resumed, styles, perform, audio, audition }: ShowController,
  clients: number,
  isTrusted: boolean,
): Status {
  const { config } = show;
  const { cues } = show.engine.mapper;
  const sensors = show.engine.layout.sensors.flatMap((place) => {
    const member = show.sensors.members.get(place.id);
    return member ? [sensorReport(show, place, member)] : [];
  });
  const sources = [...show.sources].map(([name, source]): SourceReport => {
    const { type } = config.sources[name];
    const own = sensors.filter((sensor) => sensor.source === name);
    // One slow phone in an audience should not delay the performers.
    const performers = own.filter(({ id }) => show.sensors.priorityOf(id) === 'performer');
    const jitters = (performers.length > 0 ? performers : own).map(({ jitterMs }) => jitterMs);
    return {
      name,
      type,
      simulated: type === 'simulate',
      suggestedBufferMs: suggestedBufferMs(jitters),
      ...source.status(),
    };
  });
  const total = (key: 'samples' | 'lost' | 'duplicates'): number =>
    sensors.reduce((sum, sensor) => sum + sensor[key], 0);
  const switched = (key: 'mute' | 'solo'): string[] => [
    ...new Set(
      show.engine.mapper.mappings
        .filter(({ switches }) => switches[key])
        .map(({ id, entry }) => entry.config.name ?? id),
    ),
  ];
  return {
    simulated: isSimulated(show),
    time: show.time,
    sources,
    sensors,
    ...castStatusOf(show),
    outputs: orderedEntries(config.outputs).flatMap(([name, { type }]) => {
      const output = show.outputs.byName.get(name);
      return output ? { name, type, ...output.status(), ...(type === 'audio' && audio.outputStatus()) } : [];
    }),
    config: { ...configReportOf(live), problem: live.problem && (isTrusted ? live.problem : PROBLEM_WITHOUT_DETAILS) },
    resumed,
    warnings: live.keptEdits.notices,
    scene: show.engine.mapper.scene ?? null,
    scenes: show.engine.mapper.scenes,
    nextScene: cues.next ?? null,
    note: cues.settingsOf(cues.scene).note ?? null,
    nextNote: cues.settingsOf(cues.next).note ?? null,
    fade: cues.fades.progress === undefined ? null : round(cues.fades.progress, 2),
    sceneSeconds: perform.sceneSeconds,
    held: cues.isHeld,
    locked: perform.isLocked,
    following: show.takeCues.isFollowing,
    audio: audio.report(isTrusted),
    styles: styles.report(isTrusted),
    muted: switched('mute'),
    soloed: switched('solo'),
    audition: audition.report,
    dropped: hasDropped,
    recording: show.recorder?.status() ?? null,
    counters: {
      ...show.counters,
      samples: total('samples'),
      skipped: sources.reduce((sum, { skipped }) => sum + skipped, 0),
      lost: total('lost'),
      duplicates: total('duplicates'),
      clients,
    },
  };
}
