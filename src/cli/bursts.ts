import type { Hertz, Seconds } from '../base/units.ts';
import { describeBurst } from '../features/math/burst-statistics.ts';
import type { FileOptions } from '../ingest/files/file.ts';
import type { FileRef } from '../ingest/files/file-ref.ts';
import { readTake } from '../ingest/files/take.ts';
import { quoteCell } from '../ingest/formats/text/cells.ts';
import { AXES, type Sample } from '../ingest/sample.ts';
import { log, print } from './terminal.ts';

/** In a format that does not mark its bursts, a pause this long ends one. */
const PAUSE: Seconds = 1;
/** Longer than any e-obs burst. A continuous recording is cut into pieces of this many samples. */
const MAX_BURST = 16_384;

const short = (value: number): number => Number(value.toPrecision(6));

function rowsFor(burst: Sample[], cutoff: Hertz): string {
  const [{ time, sensor }, { length }] = [burst[0], burst];
  const rate = length > 1 ? Number(((length - 1) / (burst[length - 1].time - time)).toPrecision(5)) : 1;
  const rows = AXES.map((axis, i) => {
    const values = Float64Array.from(burst, (sample) => sample.values[i]);
    if (values.some(Number.isNaN)) return '';
    const { mean, deviation, dft } = describeBurst(values, rate, cutoff);
    const numbers = [rate, mean, deviation, rate / length].map(short);
    return `${[Number(time.toFixed(3)), quoteCell(sensor), axis, length, ...numbers, dft.map(short).join(' ')]}\n`;
  });
  return rows.join('');
}

/** `analyze --bursts`: a row for each axis of each burst. */
export async function printBursts(inputs: FileRef[], options: FileOptions, cutoff: Hertz): Promise<void> {
  const open = new Map<string, Sample[]>();
  let text = 'time,sensor,axis,samples,rate,mean,deviation,resolution,dft\n';
  for await (const batch of readTake(inputs, { ...options, counts: true, log })) {
    for (const sample of batch) {
      for (const [sensor, burst] of open) {
        const isOwn = sensor === sample.sensor;
        const hasEnded =
          sample.time - burst[burst.length - 1].time > PAUSE || (isOwn && (sample.cut || burst.length === MAX_BURST));
        if (!hasEnded) continue;
        text += rowsFor(burst, cutoff);
        open.delete(sensor);
      }
      const burst = open.get(sample.sensor);
      if (burst) burst.push(sample);
      else open.set(sample.sensor, [sample]);
    }
    await print(text);
    text = '';
  }
  for (const burst of open.values()) await print(rowsFor(burst, cutoff));
}
