import { sixDigits } from '../base/units.ts';
import type { Mapping } from '../mapping/mapping.ts';
import type { InstanceReport, MappingReport, ServerMessage } from '../protocol/index.ts';
import type { Show } from './show.ts';

const MAX_INSTANCES = 32;

const forDisplay = (value: number): number | null => (Number.isFinite(value) ? sixDigits(value) : null);

function instanceReportsOf({ entry, routes, keys }: Mapping): InstanceReport[] {
  return routes.slice(0, MAX_INSTANCES).map(
    ({ shown: signal, trigger, fired, conditions }, i): InstanceReport => ({
      key: keys[i],
      input: signal.isName || (entry.config.lookup && signal.name) ? signal.name : forDisplay(signal.input),
      value: forDisplay(signal.value),
      range: [sixDigits(signal.inputRange[0]), sixDigits(signal.inputRange[1])],
      open: trigger.isOpen,
      fired,
      when: conditions.length > 0 ? conditions.map((condition) => forDisplay(condition.signal.input)) : undefined,
    }),
  );
}

/** The mappings that each entry of the config's lists stands for: one, or an instrument's several. */
export function mappingsByEntry(mappings: readonly Mapping[]): Mapping[][] {
  const groups: Mapping[][] = [];
  let lastPath: unknown;
  for (const mapping of mappings) {
    const { path, advancesChord } = mapping.entry;
    if (advancesChord) continue;
    if (path === lastPath) groups[groups.length - 1].push(mapping);
    else groups.push([mapping]);
    lastPath = path;
  }
  return groups;
}

/** A mapping or an instrument with its live input and output. An instrument's triggers are summed for each instance. */
export function reportOf([first, ...others]: readonly Mapping[]): MappingReport {
  const { id, entry, switches, isPlaying } = first;
  const instances = instanceReportsOf(first);
  for (const report of others.flatMap(instanceReportsOf)) {
    const same = instances.find(({ key }) => key === report.key);
    if (same) Object.assign(same, { fired: same.fired + report.fired, open: same.open || report.open });
    else if (instances.length < MAX_INSTANCES) instances.push(report);
  }
  return { id, name: entry.config.name, scene: entry.scene, playing: isPlaying, ...switches, instances };
}

/**
 * The correlation curve of two dancers, from which their lag is found.
 * @param pair A path such as `/pair/ana/ben`.
 */
export function curveOf({ engine, time }: Show, pair: string): ServerMessage | undefined {
  const found = engine.lags.pairs.find(({ a, b }) => pair === `/pair/${a.segment}/${b.segment}`);
  if (!found || time === null) return undefined;
  const values = Array.from(found.curve, (value) => Math.round(100 * value) / 100 || 0);
  return { type: 'curve', time, pair, stepMs: engine.lags.spacing, lag: forDisplay(found.lag), values };
}

/** The current programs, controllers and notes, for a client that has just started to watch MIDI. */
export const midiStateOf = ({ outputs }: Show): ServerMessage[] =>
  [...outputs.byName].flatMap(([output, each]) =>
    (each.state?.() ?? []).map((bytes): ServerMessage => ({ type: 'midi', output, bytes })),
  );
