import type { Seconds } from '../base/units.ts';
import { sharedWorker } from '../base/worker-rpc.ts';
import type { EngineListener } from '../engine/engine.ts';
import type { Layout } from '../features/core/layout.ts';
import { quoteCell } from '../ingest/formats/text/cells.ts';
import { MAX_DECIMAL, writeDecimal } from './decimal.ts';

const [COMMA, NEW_LINE] = [',', '\n'].map((char) => char.charCodeAt(0));
const BLOCK_CELLS = 65_536;
/** After this many blocks the table counts as large, and further blocks are formatted on another thread. */
const BLOCKS_ON_THIS_THREAD = 16;
const MAX_PENDING_BLOCKS = 8;

/** Formats rows of numbers as CSV. Each row begins with its time. */
export function formatCsv(cells: Float64Array, isName: Uint8Array, labels: string[]): Uint8Array {
  const names = labels.map((label) => Buffer.from(quoteCell(label)));
  const widest = Math.max(0, ...names.map(({ length }) => length));
  const width = isName.length + 1;
  const bytes = Buffer.allocUnsafe(
    (cells.length / width) * (width * (MAX_DECIMAL + 1) + widest * isName.reduce((a, b) => a + b, 0)),
  );
  let at = 0;
  for (let cell = 0; cell < cells.length; ) {
    at += bytes.write(String(Math.round(cells[cell++] * 1e6) / 1e6), at, 'latin1');
    for (let column = 0; column < isName.length; column++, cell++) {
      bytes[at++] = COMMA;
      if (!Number.isFinite(cells[cell])) continue;
      if (!isName[column]) at = writeDecimal(bytes, at, cells, cell);
      else for (let i = 0, name = names[cells[cell]]; i < name.length; i++) bytes[at++] = name[i];
    }
    bytes[at++] = NEW_LINE;
  }
  return new Uint8Array(bytes.subarray(0, at));
}

/** Collects frames as CSV. The columns are fixed, and a sensor that has not joined yet leaves its cells empty. */
export class FeatureTable implements EngineListener {
  private readonly texts: (Uint8Array | Promise<Uint8Array>)[];
  private cells: Float64Array<ArrayBuffer>;
  private length = 0;
  private blocks = 0;
  /** Each column's slot in a frame's values, or -1 while its feature does not exist. */
  private slots: Int32Array;
  private isName: Uint8Array;
  private labels: string[] = [];

  constructor(readonly paths: string[]) {
    const width = paths.length + 1;
    this.texts = [Buffer.from(`${['time', ...paths].join(',')}\n`)];
    this.cells = new Float64Array(width * Math.ceil(BLOCK_CELLS / width));
    this.slots = new Int32Array(paths.length).fill(-1);
    this.isName = new Uint8Array(paths.length);
  }

  layout(layout: Layout): void {
    this.finishBlock();
    const columns = this.paths.map((path) => layout.find(path));
    this.slots = Int32Array.from(columns, (feature) => feature?.slot ?? -1);
    this.isName = Uint8Array.from(columns, (feature) => Number(feature?.kind === 'name'));
    this.labels = [...layout.labels];
  }

  frame(time: Seconds, values: Float64Array): void {
    const { cells, slots } = this;
    let at = this.length;
    cells[at++] = time;
    for (let column = 0; column < slots.length; column++)
      cells[at++] = slots[column] < 0 ? Number.NaN : values[slots[column]];
    this.length = at;
    if (at === cells.length) this.finishBlock();
  }

  /** Writes the text that is ready, or all of it if `isEnd` is set. */
  async drain(write: (text: Uint8Array) => Promise<void>, isEnd = false): Promise<void> {
    if (isEnd) this.finishBlock();
    const pending = isEnd || this.blocks <= BLOCKS_ON_THIS_THREAD ? 0 : MAX_PENDING_BLOCKS;
    for (const text of this.texts.splice(0, Math.max(0, this.texts.length - pending))) await write(await text);
  }

  private finishBlock(): void {
    if (this.length === 0) return;
    const block: Parameters<typeof formatCsv> = [this.cells.subarray(0, this.length), this.isName, this.labels];
    this.length = 0;
    if (++this.blocks <= BLOCKS_ON_THIS_THREAD) this.texts.push(formatCsv(...block));
    else {
      const { buffer, length } = this.cells;
      this.texts.push(sharedWorker.run(import.meta.url, formatCsv, block, [buffer]));
      // Every cell is written before it is read, so the new block need not be cleared.
      this.cells = new Float64Array(Buffer.allocUnsafeSlow(8 * length).buffer);
    }
  }
}
