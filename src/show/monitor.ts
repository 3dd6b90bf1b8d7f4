import { sixDigits } from '../base/units.ts';
import type { Mapping } from '../mapping/mapping.ts';
import type { InstanceReport, MappingReport, ServerMessage } from '../protocol/index.ts';
import type { Show } from './show.ts';

const MAX_INSTANCES = 32;

const forDisplay = (value: number): number | null => (Number.isFinite(value) ? sixDigits(value) : null);

/** A mapping with its live input and output. */
export function reportOf(mapping: Mapping): MappingReport {
  const { id, entry, switches, isPlaying, routes, keys } = mapping;
  const instances = routes.slice(0, MAX_INSTANCES).map(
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
