import { AXES, type Sample } from '../../sample.ts';
import { quoteCell } from '../text/cells.ts';

/** Six decimals resolve a microsecond, and a fiftieth of the smallest step of any supported sensor. */
const cell = (value: number | undefined): string =>
  value === undefined || !Number.isFinite(value) ? '' : String(Math.round(value * 1e6) / 1e6);

export const tableHeader = (extras: readonly string[] = []): string =>
  `${['time', 'sensor', ...AXES, ...extras].map(quoteCell).join(',')}\n`;

/** How the header of every Tutti recording begins. Extra columns may follow. */
export const RECORDING_HEADER = tableHeader().trimEnd();

export function tableRow(sample: Sample, extras: readonly string[] = [], origin = 0): string {
  let row = `${cell(sample.time - origin)},${quoteCell(sample.sensor)}`;
  for (const value of sample.values) row += `,${cell(value)}`;
  for (const name of extras)
    row += `,${sample.extras && Object.hasOwn(sample.extras, name) ? cell(sample.extras[name]) : ''}`;
  return `${row}\n`;
}
