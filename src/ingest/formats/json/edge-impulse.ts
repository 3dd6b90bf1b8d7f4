import type { DecoderSink } from '../format.ts';
import { readColumn } from '../table/column.ts';
import { mayMove } from '../table/header.ts';
import type { TableOptions } from '../table/preview.ts';
import { Sheet } from '../table/sheet.ts';
import { Title } from '../table/title.ts';
import { isObject, type Json, numberIn, textIn } from './senders.ts';

/** Edge Impulse's recordings are tables: named columns, rows of values, and their interval. Returns whether it is one. */
export function readEdgeImpulse({ payload }: Json, sink: DecoderSink, options: TableOptions): boolean {
  if (!isObject(payload) || !Array.isArray(payload.sensors) || !Array.isArray(payload.values)) return false;
  const columns = payload.sensors.map((sensor, index) => {
    const [name = '', units = ''] = isObject(sensor) ? [textIn(sensor.name), textIn(sensor.units)] : [];
    return readColumn(/^(n\/a)?$/i.test(units) ? name : `${name} (${units})`, index);
  });
  if (!mayMove(columns)) {
    sink.refuse('none of its "sensors" is the x, y and z of acceleration or rotation.');
    return true;
  }
  const title = new Title();
  title.rate = numberIn(1000 / Number(textIn(payload.interval_ms)));
  const sheet = new Sheet(
    { delimiter: ',', columns, maker: { name: 'Edge Impulse', sign: /^/ } },
    title,
    sink,
    options,
  );
  for (const [i, row] of payload.values.entries()) {
    const problem = sheet.take(
      [row].flat().map((value) => textIn(value) ?? ''),
      i + 1,
    );
    if (problem) sink.skip(`row ${i + 1} ${problem}`);
  }
  sheet.end();
  return true;
}
