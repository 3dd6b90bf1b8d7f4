export const DELIMITERS = [',', ';', '\t', '|'];

/** The cells of one line, unquoted and trimmed. A quoted cell may hold delimiters and doubled quotes, not line ends. */
export function splitCells(line: string, delimiter: string): string[] {
  if (delimiter === ' ') return line.trim().split(/\s+/);
  if (!line.includes('"')) {
    const cells = line.split(delimiter);
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    return cells;
  }
  const cells: string[] = [];
  let cell = '';
  let quoted = false;
  for (let i = 0; i < line.length; i++) {
    const char = line[i];
    if (char === '"' && quoted && line[i + 1] === '"') cell += line[i++];
    else if (char === '"' && (quoted || cell.trim() === '')) quoted = !quoted;
    else if (char === delimiter && !quoted) {
      cells.push(cell.trim());
      cell = '';
    } else cell += char;
  }
  return [...cells, cell.trim()];
}

/** Removes the empty cells with which a spreadsheet pads a row. */
export const trimCells = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex(Boolean) + 1);

/**
 * Quotes a name as a cell. A name that a spreadsheet would run as a formula gets an apostrophe, which `nameIn` removes.
 */
export function quoteCell(name: string): string {
  const text = name.replace(/\p{Cc}/gu, ' ').replace(/^(?='*\s*[-=+@])/, "'");
  return /[",;|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const nameIn = (cell: string): string => (cell[0] === "'" ? cell.replace(/^'(?='*\s*[-=+@])/, '') : cell);

const NO_VALUE = /^(|nan|na|n\/a|#n\/a|null|none|-)$/i;
const DECIMAL = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

/**
 * Reads the numbers of one file, with a decimal point or a decimal comma. The first fraction decides which. After that
 * the other mark, which may group thousands, is rejected and never misread.
 */
export class NumberReader {
  private mark: '.' | ',' | undefined;

  get hasPoints(): boolean {
    return this.mark === '.';
  }

  /** Returns NaN for an empty cell, and undefined for one that is not a number. */
  read(cell: string): number | undefined {
    if (this.mark === '.') {
      // `Number` also accepts "", "0x1f" and "Infinity". None of them has a point, so they go on to the strict test
      // below.
      const value = Number(cell);
      if (Number.isFinite(value) && cell.includes('.')) return value;
    }
    if (NO_VALUE.test(cell)) return Number.NaN;
    const text = cell.replace('\u2212', '-');
    if (!DECIMAL.test(text)) return undefined;
    const mark = text.includes(',') ? ',' : text.includes('.') ? '.' : undefined;
    this.mark ??= mark;
    const value = Number(text.replace(',', '.'));
    return (mark === undefined || mark === this.mark) && Number.isFinite(value) ? value : undefined;
  }
}
