import type { InstanceReport, MappingReport, ServerMessage } from '../base/protocol.ts';
import { sixDigits } from '../base/units.ts';
import type { Mapping } from '../mapping/mapping.ts';
import type { Show } from './show.ts';

const MAX_INSTANCES = 32;

const shown = (value: number): number | null => (Number.isFinite(value) ? sixDigits(value) : null);

/** A mapping with its live input and output. */
export function reportOf(mapping: Mapping): MappingReport {
  const { id, entry, switches, isPlaying, routes, keys } = mapping;
  const instances = routes.slice(0, MAX_INSTANCES).map(
    ({ shown: signal, trigger, fired, conditions }, i): InstanceReport => ({
      key: keys[i],
      input: signal.isName || (entry.config.lookup && signal.name) ? signal.name : shown(signal.input),
      value: shown(signal.value),
      range: [sixDigits(signal.inputRange[0]), sixDigits(signal.inputRange[1])],
      open: trigger.isOpen,
      fired,
      when: conditions.length > 0 ? conditions.map((condition) => shown(condition.signal.input)) : undefined,
    }),
  );
  return { id, name: entry.config.name, scene: entry.scene, playing: isPlaying, ...switches, instances };
}

/** @param pair Such as `/pair/ana/ben`. */
export function curveOf({ engine, time }: Show, pair: string): ServerMessage | undefined {
  const link = engine.lags.pairs.find(({ a, b }) => pair === `/pair/${a.segment}/${b.segment}`);
  if (!link || time === null) return undefined;
  const values = Array.from(link.curve, (value) => Math.round(100 * value) / 100 || 0);
  return { type: 'curve', time, pair, stepMs: engine.lags.spacing, lag: shown(link.lag), values };
}

/** The programs, controllers and notes as they stand, for a listener who has just come. */
export const midiStateOf = ({ outputs }: Show): ServerMessage[] =>
  [...outputs.byName].flatMap(([output, each]) =>
    (each.state?.() ?? []).map((bytes): ServerMessage => ({ type: 'midi', output, bytes })),
  );
