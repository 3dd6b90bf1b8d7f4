import { unitOf } from '../units.ts';

const PAIR = /([^\s\d:=,;|.>+-][^:=,;|\t]*?)\s*[:=]\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|ovf|inf)(?![\d:])/giy;
/** The Arduino IDE can put the time before each line. */
const STAMP = /^(\d\d:\d\d:\d\d[.:]\d+) -> /;
const MAX_LINES = 8;

/** Removes labels in the style of the Arduino plotter, such as `ax:0.12` and `ax: 0.12`. */
export const withoutLabels = (line: string): string => line.replace(/(?<![\w.:])[a-z][\w.]* ?[:=] ?/gi, '');

interface Labelled {
  labels: string[];
  values: string[];
  /** The joined labels, which are the same for every line that one print statement writes. */
  shape: string;
}

/** Parses a line such as `aX = 1 | aY = 2`, `ax:1,ay:2` or `Acceleration X: 1, Y: 2, Z: 3 m/s^2`. */
export function readLabelled(whole: string): Labelled | undefined {
  if (whole.length > 4096 || !/[:=]/.test(whole)) return undefined;
  const [stamp = '', time] = STAMP.exec(whole) ?? [];
  const [labels, values]: string[][] = [[], []];
  let [rest, heading] = [whole.slice(stamp.length), ''];
  for (;;) {
    // A heading such as `Accel:` names the bare axes that follow it.
    const [lead, named] = /^[\s,;|>"]*(?:([a-z][^:=,;|]*?)\s*(?::|->)\s*(?=[xyz]\s*[:=]))?/i.exec(rest) ?? [''];
    PAIR.lastIndex = lead.length;
    const [pair, label = '', value = ''] = PAIR.exec(rest) ?? [];
    if (!pair) break;
    rest = rest.slice(lead.length + pair.length);
    const isBare = /^[xyz]$/i.test(label);
    heading = named ?? (isBare ? heading : /x$/i.test(label) ? label.slice(0, -1) : '');
    labels.push(isBare ? `${heading} ${label}`.trim() : label);
    values.push(/^(ovf|inf)$/i.test(value) ? '' : value);
    const [tail = '', unit = ''] = /^ ?([^\s,;|:=]+)(?=$|[,;|\t]|\s+[^\s:=])/.exec(rest) ?? [];
    if (!unitOf(unit)) continue;
    rest = rest.slice(tail.length);
    // A single unit after z applies to all three axes.
    const from = /z$/i.test(label) ? Math.max(0, labels.length - 3) : labels.length - 1;
    for (let i = from; i < labels.length; i++) if (!labels[i].endsWith(')')) labels[i] += ` (${unit})`;
  }
  if (labels.length === 0) return undefined;
  const shape = labels.join();
  return time ? { labels: [...labels, 'time'], values: [...values, time], shape } : { labels, values, shape };
}

/** Builds rows from lines that label each value. A row may span several lines, and ends where the labels repeat. */
export class LabelledRows {
  /** The lines that make up one row, known once the labels have repeated. */
  private pattern: Labelled[] | undefined;
  private lines: Labelled[] = [];

  constructor(
    private readonly listener: {
      /** Returns whether these titles include acceleration or rotation. */
      titles(titles: string[]): boolean;
      row(cells: string[]): void;
    },
  ) {}

  /** Returns whether the line is part of a row. */
  push(line: Labelled): boolean {
    const { pattern } = this;
    if (pattern) {
      const at = pattern.findIndex(({ shape }) => shape === line.shape);
      if (at < 0) return false;
      if (at === 0) this.lines = [];
      if (at === this.lines.length && this.lines.push(line) === pattern.length) this.emit();
      return true;
    }
    const start = this.lines.findLastIndex(({ shape }) => shape === line.shape);
    const lines = this.lines.slice(start);
    if (start < 0 || !this.listener.titles(lines.flatMap(({ labels }) => labels))) {
      this.lines = [...this.lines.slice(1 - MAX_LINES), line];
      return false;
    }
    this.pattern = this.lines = lines;
    this.emit();
    return this.push(line);
  }

  private emit(): void {
    this.listener.row(this.lines.flatMap(({ values }) => values));
    this.lines = [];
  }
}
