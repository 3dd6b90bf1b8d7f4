import { excerpt } from '../../../base/problem.ts';
import type { DecoderSink, Format } from '../format.ts';
import { splitCells, trimCells } from '../text/cells.ts';
import { linesIn, TextDecoding } from '../text/lines.ts';
import { readColumn } from './column.ts';
import { type Header, isNumber, makersHeader, mayMove, namedHeader, numbersIn, readHeader } from './header.ts';
import { Labels, readLabelled, withoutLabels } from './labels.ts';
import { AXIVITY } from './makers.ts';
import type { TableOptions } from './preview.ts';
import { NAME_THE_COLUMNS, Sheet } from './sheet.ts';
import { Title } from './title.ts';
import { triplesIn } from './vectors.ts';

/** This many lines of numbers with nothing above them are a table without a header. */
const HEADLESS = 5;

/** Any table of samples: Tutti's own, an app's export, or lines of numbers. Whatever stands above the header is a title. */
class Table extends TextDecoding {
  private readonly title = new Title();
  private sheet: Sheet | undefined;
  /** The header as it was written, and the line under it. */
  private headerLines: string[] = [];
  private isLabelled = false;
  private number = 0;
  private headless = 0;
  /** A line above the numbers that names each of them, in words that Tutti does not know. */
  private unknownHeader: string | undefined;
  /** The first line above a table without a header that begins as its rows do, and so is no title. */
  private unread = 0;
  private readonly labels = new Labels({
    titles: (titles) => {
      const columns = titles.map(readColumn);
      this.isLabelled = mayMove(columns);
      if (this.isLabelled) this.open({ delimiter: ',', columns });
      return this.isLabelled;
    },
    row: (cells) => this.skip(this.sheet?.take(cells, this.number)),
  });

  constructor(
    sink: DecoderSink,
    private readonly options: TableOptions,
  ) {
    super(sink);
    if (options.columns && !mayMove(options.columns.map(readColumn)))
      sink.refuse('the columns name no axis. Name them as in time,ax,ay,az,gx,gy,gz, with _ for one to leave out.');
  }

  /** Whether it has columns, and none of them is movement. */
  get isForeign(): boolean {
    return this.sheet ? this.sheet.isForeign : this.unknownHeader !== undefined;
  }

  line(raw: string, number: number, bytes?: Buffer, start?: number): void {
    const { sheet, options } = this;
    const text = options.columns ? withoutLabels(raw) : raw;
    if (!this.isLabelled && sheet?.rows?.takePlain(text, options.columns ? undefined : bytes, start)) return;
    this.number = number;
    if (!/[^\s,;|"]/.test(text)) return;
    if (!sheet) this.seek(text);
    else if (!this.isLabelled) this.continue(sheet, text);
    else if (!this.takeLabelled(text) && !/-> *$/.test(text)) this.skip('does not have the labels of the others');
  }

  override end(): void {
    super.end();
    if (this.sheet) this.sheet.end();
    else if (this.headless > 0) this.refuseHeadless();
  }

  private continue(sheet: Sheet, text: string): void {
    const { headerLines } = this;
    // A header may come again, where tables were joined end to end or a device started afresh.
    if (headerLines.includes(text)) return;
    const cells = splitCells(text, sheet.header.delimiter);
    const isWords = !sheet.rows && !cells.some((cell) => /^[-\d.]/.test(cell) && isNumber(cell));
    if (isWords && headerLines.length === 1) headerLines.push(text);
    if ((isWords && this.begin(text)) || (!sheet.rows && text.startsWith('#'))) return;
    const problem = sheet.take(cells, this.number);
    if (problem && !this.begin(text) && !text.startsWith('#')) this.skip(problem);
  }

  private seek(text: string): void {
    const { title, options } = this;
    if (!options.columns && (this.takeLabelled(text) || this.begin(text))) return;
    const numbers = numbersIn(withoutLabels(text));
    if (numbers && this.headless === 0) this.unknownHeader = title.lines.findLast((line) => namesEach(line, numbers));
    const header = options.columns
      ? namedHeader(text, options.columns)
      : numbers && !this.unknownHeader && makersHeader(text, title.makerOf() ?? AXIVITY);
    if (header) {
      if (this.unread && !options.columns) this.sink.skip(`line ${this.unread} is not a date and axes`);
      this.open(header).take(splitCells(text, header.delimiter), this.number);
    } else if (!numbers) {
      if (/^\W*\p{N}{2}/u.test(text)) this.unread ||= this.number;
      title.read(text);
    } else if (++this.headless === HEADLESS && (this.sink.arrival !== undefined || options.columns))
      this.refuseHeadless();
  }

  private takeLabelled(text: string): boolean {
    const labelled = readLabelled(text);
    return labelled !== undefined && this.labels.push(labelled);
  }

  private begin(text: string): boolean {
    const { title, options, sheet } = this;
    const header =
      options.columns || /[xyz] ?[:=] ?-?\d/i.test(text) ? undefined : readHeader(text, title.lines.at(-1));
    if (!header) return false;
    // A note under the table may speak of "Mean X", "Mean Y" and "Mean Z".
    const isNamed = triplesIn(header.columns, '').some(({ vector }) => vector);
    if (!isNamed && sheet?.hasValues()) return false;
    // What looked like a header may have been a line of the title.
    if (sheet && !sheet.hasValues()) for (const line of [...this.headerLines, ...sheet.heldLines]) title.read(line);
    else sheet?.end();
    this.open({ ...header, maker: title.makerOf(text) });
    this.headerLines = [text];
    return true;
  }

  private open(header: Header): Sheet {
    this.sheet = new Sheet(header, this.title, this.sink, this.options);
    return this.sheet;
  }

  private skip(problem: string | undefined): void {
    if (problem) this.sink.skip(`line ${this.number} ${problem}`);
  }

  private refuseHeadless(): void {
    const { columns } = this.options;
    this.sink.refuse(
      columns
        ? `its lines do not have the ${columns.length} columns that were named. Name each, with _ for one to leave out.`
        : this.unknownHeader
          ? `its header ${excerpt(this.unknownHeader)} names no x, y and z of acceleration or rotation. ${NAME_THE_COLUMNS}`
          : `it has lines of numbers with no header. ${NAME_THE_COLUMNS}`,
    );
  }
}

/** Whether a line has a word over each of a row's numbers. The first column may go without. */
function namesEach(line: string, { delimiter, cells }: { delimiter: string; cells: string[] }): boolean {
  const words = splitCells(line, delimiter).filter((cell) => /\p{L}/u.test(cell) && !isNumber(cell));
  return (
    words.length >= cells.length - 1 &&
    trimCells(splitCells(line, delimiter)).length <= cells.length + (delimiter === ' ' ? 0 : 8)
  );
}

/** Whether a file in a device's folder is a table of something else, such as its battery. */
export function isOtherTable(head: Uint8Array, name: string): boolean {
  const ignore = (): void => {};
  const sink = {
    arrival: undefined,
    packet: ignore,
    row: ignore,
    account: ignore,
    skip: ignore,
    note: ignore,
    refuse: ignore,
  };
  const decoder = new Table(sink, { name });
  decoder.write(head);
  decoder.end();
  return decoder.isForeign;
}

export const table: Format = {
  description: "sample table: time,sensor,ax,ay,az,gx,gy,gz; an app's CSV export; or an Arduino's print",
  detect(head) {
    const lines = linesIn(head);
    const labels = new Labels({ titles: (titles) => mayMove(titles.map(readColumn)), row: () => {} });
    const isLabelled = (line: string): boolean => {
      const labelled = readLabelled(line);
      return labelled !== undefined && labels.push(labelled);
    };
    return (
      lines.some((line) => isLabelled(line) || readHeader(line) || makersHeader(line, AXIVITY)) ||
      lines.filter((line) => numbersIn(withoutLabels(line))).length >= HEADLESS
    );
  },
  decoder: (sink, options) => new Table(sink, options),
};
