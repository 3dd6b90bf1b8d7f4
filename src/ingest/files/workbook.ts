// Presents each sheet of a spreadsheet workbook as a CSV file, so that the table reader does the rest.
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { CellObject, WorkBook } from '@e965/xlsx';
import { messageOf, UserError } from '../../base/problem.ts';
import { chunksOf, type FileRef, nameOf, pathOf } from './file-ref.ts';

/** A workbook is held in memory whole, unlike any other recording. This limits its size, unpacked. */
export const MAX_WORKBOOK_BYTES = 256 * 1024 ** 2;
export const WORKBOOK_NAME = /\.(xls[xmb]?|ods)$/i;
const ROWS_PER_CHUNK = 1000;
const DAY_MS = 86_400_000;
/** A workbook counts days from one of these two dates. */
const EPOCHS = { usual: Date.UTC(1899, 11, 30), mac: Date.UTC(1904, 0, 1) };

export const workbookTooLarge = (name: string): UserError =>
  new UserError(`${name} is a workbook of over ${MAX_WORKBOOK_BYTES / 1024 ** 2} MB. Save or export it as CSV.`);

/** Writes a number of days as a date and time, or as a time of day. A workbook's dates have no time zone. */
function dateText(days: number, epoch: number): string {
  const text = new Date(epoch + Math.round(days * DAY_MS)).toJSON() ?? '';
  return text.slice(days < 1 ? 11 : 0, -1);
}

function* linesOf(rows: (CellObject[] | undefined)[], textOf: (cell?: CellObject) => string): Generator<Buffer> {
  const width = rows.reduce((most, row) => Math.max(most, row?.length ?? 0), 0);
  // A sheet of one column holds whole lines, as when a CSV file was opened with the wrong separator.
  const quoted = (text: string): string => (width > 1 && /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lineOf = (row?: CellObject[]): string =>
    row ? `${Array.from({ length: width }, (_, i) => quoted(textOf(row[i])))}\n` : '\n';
  for (let from = 0; from < rows.length; from += ROWS_PER_CHUNK)
    yield Buffer.from(Array.from(rows.slice(from, from + ROWS_PER_CHUNK), lineOf).join(''));
}

async function bytesOf(file: FileRef): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunksOf(file)) {
    length += chunk.length;
    if (length > MAX_WORKBOOK_BYTES) throw workbookTooLarge(nameOf(file));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Lists the sheets that are not empty, as the files of a folder that has the workbook's name. */
export async function sheetsOf(file: FileRef): Promise<FileRef[]> {
  const name = nameOf(file);
  const [{ read, SSF }, bytes] = await Promise.all([import('@e965/xlsx'), bytesOf(file)]);
  let book: WorkBook;
  try {
    book = read(bytes, { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false });
  } catch (error) {
    const cause = /password|encrypt/i.test(messageOf(error)) ? 'has a password' : 'is damaged, or is not a workbook';
    throw new UserError(`${name} ${cause}. Open it in its program, and save or export it as CSV.`);
  }
  const epoch = book.Workbook?.WBProps?.date1904 ? EPOCHS.mac : EPOCHS.usual;
  const textOf = (cell?: CellObject): string => {
    if (cell?.v === undefined || cell.t === 'e') return '';
    if (typeof cell.v === 'number' && typeof cell.z === 'string' && SSF.is_date(cell.z)) return dateText(cell.v, epoch);
    return String(cell.v).replace(/[\r\n]+/g, ' ');
  };
  return book.SheetNames.flatMap((sheet) => {
    const rows = book.Sheets[sheet]?.['!data'] ?? [];
    const open = async (): Promise<Readable> => Readable.from(linesOf(rows, textOf));
    return rows.length > 0 ? { name: join(name, `${sheet.replace(/[/\\]/g, ' ')}.csv`), path: pathOf(file), open } : [];
  });
}
