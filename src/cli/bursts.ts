import type { Hertz, Seconds } from '../base/units.ts';
import { describeBurst } from '../features/math/burst-statistics.ts';
import type { FileOptions } from '../ingest/files/file.ts';
import type { FileRef } from '../ingest/files/file-ref.ts';
import { readTake } from '../ingest/files/take.ts';
import { quoteCell } from '../ingest/formats/text/cells.ts';
import { AXES, type Sample } from '../ingest/sample.ts';
import { log, print } from './terminal.ts';

/** In a format that does not mark its bursts, a pause this long ends one. */
const BURST_GAP: Seconds = 1;
/** This is longer than any e-obs burst. A continuous recording is cut into pieces of this many samples. */
const MAX_BURST_SAMPLES = 16_384;

const sixFigures = (value: number): number => Number(value.toPrecision(6));

function rowsFor(burst: Sample[], cutoff: Hertz): string {
  const [{ time, sensor }, { length }] = [burst[0], burst];
  const rate = length > 1 ? Number(((length - 1) / (burst[length - 1].time - time)).toPrecision(5)) : 1;
  const rows = AXES.map((axis, i) => {
    const values = Float64Array.from(burst, (sample) => sample.values[i]);
    if (values.some(Number.isNaN)) return '';
    const { mean, deviation, dft } = describeBurst(values, rate, cutoff);
    const numbers = [rate, mean, deviation, rate / length].map(sixFigures);
    return `${[Number(time.toFixed(3)), quoteCell(sensor), axis, length, ...numbers, dft.map(sixFigures).join(' ')]}\n`;
  });
  return rows.join('');
}

/** Prints the CSV of `analyze --bursts`, with a row for each axis of each burst. */
export async function printBursts(files: FileRef[], options: FileOptions, cutoff: Hertz): Promise<void> {
  const unfinished = new Map<string, Sample[]>();
  let text = 'time,sensor,axis,samples,rate,mean,deviation,resolution,dft\n';
  for await (const batch of readTake(files, { ...options, counts: true, log })) {
    for (const sample of batch) {
      for (const [sensor, burst] of unfinished) {
        const isSameSensor = sensor === sample.sensor;
        const hasEnded =
          sample.time - burst[burst.length - 1].time > BURST_GAP ||
          (isSameSensor && (sample.cut || burst.length === MAX_BURST_SAMPLES));
        if (!hasEnded) continue;
        text += rowsFor(burst, cutoff);
        unfinished.delete(sensor);
      }
      const burst = unfinished.get(sample.sensor);
      if (burst) burst.push(sample);
      else unfinished.set(sample.sensor, [sample]);
    }
    await print(text);
    text = '';
  }
  for (const burst of unfinished.values()) await print(rowsFor(burst, cutoff));
}
