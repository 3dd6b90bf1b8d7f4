// A musician's control is represented as a sample without axes, whose sensor id is its path. That way it is recorded,
// merged and replayed like the sensors' samples.
import type { Seconds } from '../base/units.ts';
import { AXES, type Sample } from './sample.ts';

export const INPUT = '/input/';

/** A replay's `prefix` may stand before the path. */
export const isInput = ({ sensor, values }: Sample): boolean =>
  Number.isNaN(values[0]) && sensor.includes(INPUT) && values.every(Number.isNaN);

/**
 * @param value NaN for absent. For a MIDI clock, the beats since its start.
 * @param column A take stores each move under `input`, and periodically repeats the current value under `held`.
 */
export const inputSample = (
  path: string,
  time: Seconds,
  value: number,
  column: 'input' | 'held' = 'input',
): Sample => ({
  sensor: path,
  time,
  values: AXES.map(() => Number.NaN),
  extras: { [column]: value },
});

export function readInput({ sensor, extras }: Sample): { path: string; value: number; isHeld: boolean } {
  const path = sensor.slice(sensor.indexOf(INPUT));
  return { path, value: extras?.input ?? extras?.held ?? Number.NaN, isHeld: extras?.held !== undefined };
}
