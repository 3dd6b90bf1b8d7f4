import { excerpt } from '../../../base/problem.ts';
import type { DecoderSink, Format } from '../format.ts';
import { splitCells, trimCells } from '../text/cells.ts';
import { LineDecoder, linesIn } from '../text/lines.ts';
import { readColumn } from './column.ts';
import { type Header, hasMotionColumns, isNumber, makerHeader, namedHeader, numbersIn, readHeader } from './header.ts';
import { LabelledRows, readLabelled, withoutLabels } from './labels.ts';
import { AXIVITY } from './makers.ts';
import { Preamble } from './preamble.ts';
import type { TableOptions } from './preview.ts';
import { NAME_THE_COLUMNS, TableSection } from './section.ts';
import { findTriples } from './vectors.ts';

/** This many lines of numbers with no header above them are taken to be a headerless table. */
const MIN_HEADERLESS_ROWS = 5;
const COMMENT = /^([#;%]|\/\/)/;

/**
 * Decodes any table of samples: Tutti's own, an app's export, or lines of numbers. The lines above the header are its
 * preamble.
 */
class Table extends LineDecoder {
  private readonly preamble: Preamble;
  private section: TableSection | undefined;
  /** The header as it was written, and the line under it. */
  private headerLines: string[] = [];
  private isLabelled = false;
  private number = 0;
  private headerless = 0;
  /** A line that looks like a header for the numbers, but names no axes that Tutti knows. */
  private unknownHeader: string | undefined;
  /** In a headerless table, the number of the first line that begins like a row but could not be read. */
  private firstBadLine = 0;
  private readonly labels = new LabelledRows({
    titles: (titles) => {
      const columns = titles.map(readColumn);
      this.isLabelled = hasMotionColumns(columns);
      if (this.isLabelled) this.open({ delimiter: ',', columns });
      return this.isLabelled;
    },
    row: (cells) => this.skip(this.section?.take(cells, this.number)),
  });

  constructor(
    sink: DecoderSink,
    private readonly options: TableOptions,
  ) {
    super(sink);
    this.preamble = new Preamble(`${options.name}\n${options.metadata ?? ''}`);
    if (options.columns && !hasMotionColumns(options.columns.map(readColumn)))
      sink.refuse('the columns name no axis. Name them as in time,ax,ay,az,gx,gy,gz, with _ for one to leave out.');
  }

  /** Whether it is a table with no acceleration or rotation. */
  get hasNoMotion(): boolean {
    return this.section ? this.section.hasNoMotion : this.unknownHeader !== undefined;
  }

  line(raw: string, number: number, bytes?: Buffer, start?: number): void {
    const { section, options } = this;
    const text = options.columns ? withoutLabels(raw) : raw;
    if (!this.isLabelled && section?.rows?.takePlain(text, options.columns ? undefined : bytes, start)) return;
    this.number = number;
    if (!/[^\s,;|"]/.test(text)) return;
    if (!section) this.findHeader(text);
    else if (!this.isLabelled) this.readRow(section, text);
    else if (!this.takeLabelled(text) && !/-> *$/.test(text)) this.skip('does not have the labels of the others');
  }

  override end(): void {
    super.end();
    if (this.section) this.section.end();
    else if (this.headerless > 0) this.refuseHeaderless();
  }

  private readRow(section: TableSection, text: string): void {
    const { headerLines } = this;
    // The header may be repeated where files were concatenated or a device restarted.
    if (headerLines.includes(text)) return;
    const cells = splitCells(text, section.header.delimiter);
    const isWords = !section.rows && !cells.some((cell) => /^[-\d.]/.test(cell) && isNumber(cell));
    if (isWords && headerLines.length === 1) headerLines.push(text);
    const isComment = COMMENT.test(text) && !text.startsWith(section.header.delimiter);
    if ((isWords && this.tryHeader(text)) || (!section.rows && isComment)) return;
    const problem = section.take(cells, this.number);
    if (problem && !this.tryHeader(text) && !isComment) this.skip(problem);
  }

  private findHeader(text: string): void {
    const { preamble, options } = this;
    if (!options.columns && (this.takeLabelled(text) || this.tryHeader(text))) return;
    if (this.headerless === 0 && preamble.readStartOrRate(text)) return;
    const numbers = numbersIn(withoutLabels(text));
    if (numbers && this.headerless === 0)
      this.unknownHeader = preamble.lines.findLast((line) => namesEach(line, numbers));
    const header = options.columns
      ? namedHeader(text, options.columns)
      : numbers && !this.unknownHeader && makerHeader(text, preamble.makerOf() ?? AXIVITY);
    if (header) {
      if (this.firstBadLine && !options.columns) this.sink.skip(`line ${this.firstBadLine} is not a date and axes`);
      this.open(header).take(splitCells(text, header.delimiter), this.number);
    } else if (!numbers) {
      if (/^\W*\p{N}{2}/u.test(text)) this.firstBadLine ||= this.number;
      preamble.read(text);
    } else if (++this.headerless === MIN_HEADERLESS_ROWS && (this.sink.arrival !== undefined || options.columns))
      this.refuseHeaderless();
  }

  private takeLabelled(text: string): boolean {
    const labelled = readLabelled(text);
    return labelled !== undefined && this.labels.push(labelled);
  }

  private tryHeader(text: string): boolean {
    const { preamble, options, section } = this;
    const header =
      options.columns || /[xyz] ?[:=] ?-?\d/i.test(text) ? undefined : readHeader(text, preamble.lines.at(-1));
    if (!header) return false;
    // A note under the table may mention "Mean X", "Mean Y" and "Mean Z" without being a new header.
    const isNamed = findTriples(header.columns, '').some(({ vector }) => vector);
    if (!isNamed && section?.hasValues()) return false;
    // If no values followed the previous header, it was really part of the preamble.
    if (section && !section.hasValues())
      for (const line of [...this.headerLines, ...section.heldLines]) preamble.read(line);
    else section?.end();
    this.open({ ...header, maker: preamble.makerOf(text) });
    this.headerLines = [text];
    return true;
  }

  private open(header: Header): TableSection {
    this.section = new TableSection(header, this.preamble, this.sink, this.options);
    return this.section;
  }

  private skip(problem: string | undefined): void {
    if (problem) this.sink.skip(`line ${this.number} ${problem}`);
  }

  private refuseHeaderless(): void {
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

/** Whether a line has a word above each of a row's numbers. The first column may have none. */
function namesEach(line: string, { delimiter, cells }: { delimiter: string; cells: string[] }): boolean {
  const words = splitCells(line, delimiter).filter((cell) => /\p{L}/u.test(cell) && !isNumber(cell));
  return (
    words.length >= cells.length - 1 &&
    trimCells(splitCells(line, delimiter)).length <= cells.length + (delimiter === ' ' ? 0 : 8)
  );
}

/** Whether a file in a device's folder is a table of other data, such as battery levels. */
export function isOtherTable(head: Uint8Array, name: string): boolean {
  const ignore = (): void => {};
  const sink = {
    arrival: undefined,
    packet: ignore,
    row: ignore,
    summarize: ignore,
    skip: ignore,
    note: ignore,
    refuse: ignore,
  };
  const decoder = new Table(sink, { name });
  decoder.write(head);
  decoder.end();
  return decoder.hasNoMotion;
}

export const table: Format = {
  description: "sample table: time,sensor,ax,ay,az,gx,gy,gz; an app's CSV export; or an Arduino's print",
  detect(head) {
    const lines = linesIn(head);
    const labels = new LabelledRows({ titles: (titles) => hasMotionColumns(titles.map(readColumn)), row: () => {} });
    const isLabelled = (line: string): boolean => {
      const labelled = readLabelled(line);
      return labelled !== undefined && labels.push(labelled);
    };
    return (
      lines.some((line) => isLabelled(line) || readHeader(line) || makerHeader(line, AXIVITY)) ||
      lines.filter((line) => numbersIn(withoutLabels(line))).length >= MIN_HEADERLESS_ROWS
    );
  },
  decoder: (sink, options) => new Table(sink, options),
};
