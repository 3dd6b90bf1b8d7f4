import type { DecoderSink } from '../format.ts';
import { readColumn } from '../table/column.ts';
import { hasMotionColumns } from '../table/header.ts';
import { Preamble } from '../table/preamble.ts';
import type { TableOptions } from '../table/preview.ts';
import { TableSection } from '../table/section.ts';
import { isObject, type Json, numberIn, textIn } from './senders.ts';

/**
 * Reads an Edge Impulse recording as a table of named columns with a fixed interval. Returns whether the JSON is one.
 */
export function readEdgeImpulse({ payload }: Json, sink: DecoderSink, options: TableOptions): boolean {
  if (!isObject(payload) || !Array.isArray(payload.sensors) || !Array.isArray(payload.values)) return false;
  const columns = payload.sensors.map((sensor, index) => {
    const [name = '', units = ''] = isObject(sensor) ? [textIn(sensor.name), textIn(sensor.units)] : [];
    return readColumn(/^(n\/a)?$/i.test(units) ? name : `${name} (${units})`, index);
  });
  if (!hasMotionColumns(columns)) {
    sink.refuse('none of its "sensors" is the x, y and z of acceleration or rotation.');
    return true;
  }
  const preamble = new Preamble();
  preamble.rate = numberIn(1000 / Number(textIn(payload.interval_ms)));
  const section = new TableSection(
    { delimiter: ',', columns, maker: { name: 'Edge Impulse', signature: /^/ } },
    preamble,
    sink,
    options,
  );
  for (const [i, row] of payload.values.entries()) {
    const problem = section.take(
      [row].flat().map((value) => textIn(value) ?? ''),
      i + 1,
    );
    if (problem) sink.skip(`row ${i + 1} ${problem}`);
  }
  section.end();
  return true;
}
