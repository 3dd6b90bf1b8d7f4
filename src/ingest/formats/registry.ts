import { excerpt } from '../../base/problem.ts';
import { anyshake } from './anyshake/anyshake.ts';
import { eobs } from './eobs/eobs.ts';
import type { Format } from './format.ts';
import { json } from './json/json.ts';
import { osc } from './osc/osc.ts';
import { sensemble } from './sensemble/blocks.ts';
import { sensembleLog } from './sensemble/log.ts';
import { sensembleSeq } from './sensemble/seq.ts';
import { table } from './table/table.ts';
import { decodeText } from './text/encoding.ts';
import { wax3 } from './wax/wax3.ts';
import { wax9 } from './wax/wax9.ts';
import { waxrec } from './wax/waxrec.ts';

/** In the order in which detection tries them. */
export const FORMATS = {
  waxrec,
  wax3,
  wax9,
  osc,
  json,
  anyshake,
  sensemble,
  'sensemble-seq': sensembleSeq,
  eobs,
  'sensemble-log': sensembleLog,
  table,
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

/** The number of bytes that format detection looks at. */
export const HEAD_BYTES = 65536;

export const detectFormat = (head: Uint8Array): FormatName | undefined =>
  FORMAT_NAMES.find((name) => FORMATS[name].detect(head));

/** Describes data in no known format, and lists the known formats. */
export function describeUnknown(head: Buffer): string {
  const text = decodeText(head.subarray(0, 200));
  const isBinary = /[^\P{Cc}\t\r\n]/u.test(text);
  const bytes = head.toString('hex', 0, 12).replace(/..\B/g, '$& ');
  const seen = isBinary ? `the bytes ${bytes}` : excerpt(text.trimStart().split(/[\r\n]/)[0], 80);
  const formats = FORMAT_NAMES.map((name) => `${name} (${FORMATS[name].description})`).join(', ');
  return `It starts with ${seen}. Tutti reads: ${formats}.`;
}
