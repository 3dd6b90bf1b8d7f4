import { AXES, type Sample } from './sample.ts';

/** The numbers stored for each sample: the sensor's index, the time, and the axes. */
const WIDTH = 2 + AXES.length;

/** Samples in a form that is quick to hand to another thread, or to store. */
export interface Packed {
  sensors: string[];
  numbers: Float64Array<ArrayBuffer>;
  /** The remaining fields of the few samples that have more than their axes. */
  rest: [position: number, Omit<Sample, 'sensor' | 'time' | 'values'>][];
}

export function pack(samples: readonly Sample[]): Packed {
  const sensorIndexes = new Map<string, number>();
  const numbers = new Float64Array(WIDTH * samples.length);
  const rest: Packed['rest'] = [];
  for (let i = 0; i < samples.length; i++) {
    const { sensor, time, values, extras, cut, part, index, opensPacket } = samples[i];
    numbers[WIDTH * i] = sensorIndexes.get(sensor) ?? sensorIndexes.set(sensor, sensorIndexes.size).size - 1;
    numbers[WIDTH * i + 1] = time;
    for (let axis = 0; axis < AXES.length; axis++) numbers[WIDTH * i + 2 + axis] = values[axis];
    if (index !== undefined) rest.push([i, { extras, cut, part, index, opensPacket }]);
    else if (extras || cut || part) rest.push([i, { extras, cut, part }]);
  }
  return { sensors: [...sensorIndexes.keys()], numbers, rest };
}

export function unpack({ sensors, numbers: n, rest }: Packed): Sample[] {
  const samples: Sample[] = [];
  for (let at = 0; at < n.length; at += WIDTH) {
    const values = [n[at + 2], n[at + 3], n[at + 4], n[at + 5], n[at + 6], n[at + 7]];
    samples.push({
      sensor: sensors[n[at]],
      time: n[at + 1],
      values,
      extras: undefined,
      cut: undefined,
      part: undefined,
    });
  }
  for (const [position, fields] of rest) Object.assign(samples[position], fields);
  return samples;
}
