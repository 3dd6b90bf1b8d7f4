import { DELIMITERS, NumberReader, splitCells, trimCells } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { epochUnitOf, unitOf } from '../units.ts';
import { type Column, readColumn } from './column.ts';
import type { Maker } from './makers.ts';
import { findTriples } from './vectors.ts';

export const MAX_COLUMNS = 512;
/** The comma is tried last in a line of numbers, because it may be a decimal comma. */
const NUMBER_SEPARATORS = [...DELIMITERS.toReversed(), ' '];

/** A table's columns, and how its lines are split into them. */
export interface Header {
  delimiter: string;
  columns: Column[];
  maker?: Maker;
}

export const isNumber = (cell: string): boolean => new NumberReader().read(cell) !== undefined;
const isDate = (cell: string): boolean => new DateReader({}, { refuse: () => {} }).read(cell) !== undefined;

/** Whether any of the columns may hold acceleration or rotation. */
export const hasMotionColumns = (columns: readonly Column[], file = ''): boolean =>
  findTriples(columns, file).some(({ vector }) => vector !== 'other' && vector !== 'magnetic');

/** Merges a two-row header, in which the upper row names each vector once and the lower row repeats x, y and z. */
function mergeHeaderRows(titles: string[], above: string[]): string[] {
  const isAxis = (title: string): boolean => /^[xyz]\b/i.test(title);
  if (titles.filter(isAxis).length < 6 || trimCells(above).length < 2 || above.length > titles.length + 1)
    return titles;
  return titles.map((title, i) =>
    isAxis(title)
      ? `${above.slice(Math.max(0, i - 2), i + 1).findLast(Boolean) ?? ''} ${title}`
      : title || (above[i] ?? ''),
  );
}

/** A word that introduces the titles in a comment, as in `;Headers, time,Ax` or `# Columns: time,ax`. */
const INTRODUCTION =
  /^(?:[#;%/]+\s*(?:headers?|columns?|fields?|format)\s*(?:[:=]|$)|(?:headers?|columns?|fields?)\s*[:=])\s*/i;

function withoutIntroduction([first, ...rest]: string[]): string[] {
  const title = first.replace(INTRODUCTION, '');
  return title === '' && first !== '' ? rest : [title, ...rest];
}

/** Parses a line as a header. Returns undefined if it names no axes of acceleration or rotation. */
export function readHeader(line: string, above = ''): Header | undefined {
  if (!(/x/i.test(line) && /y/i.test(line) && /z/i.test(line)) && !/(?<![a-z])[ag]\W?_?[xyz](?![a-z])/i.test(line))
    return undefined;
  for (const delimiter of [...DELIMITERS, ' ']) {
    // A sentence that mentions x, y and z is not a header.
    if (delimiter === ' ' && /[,;:=]/.test(line)) continue;
    const cells = splitCells(line.slice(0, 400 * MAX_COLUMNS), delimiter).slice(0, 8 * MAX_COLUMNS);
    const titles = withoutIntroduction(cells);
    const columns = mergeHeaderRows(titles, splitCells(above, delimiter)).map(readColumn);
    if (columns.length > 1 && hasMotionColumns(columns)) return { delimiter, columns };
  }
  return undefined;
}

/** If the row under the header lists units, returns the columns with those units. */
export function withUnitsRow(columns: Column[], cells: string[]): Column[] | undefined {
  const isOfMovement = (cell: string): boolean => /\p{L}/u.test(cell) && /accel|gyro/.test(unitOf(cell)?.of ?? '');
  if (!cells.some(isOfMovement) || cells.some((cell) => /^-?\d*[.,]\d/.test(cell))) return undefined;
  return columns.map((column) => {
    const unitText = cells[column.index];
    return unitText ? { ...column, unitText, unit: unitOf(unitText) } : column;
  });
}

/** Splits a line that holds only numbers (and perhaps a leading date), trying each delimiter. */
export function numbersIn(line: string): { delimiter: string; cells: string[] } | undefined {
  for (const delimiter of NUMBER_SEPARATORS) {
    const cells = trimCells(splitCells(line.slice(0, 40 * MAX_COLUMNS), delimiter));
    if (cells.length >= 3 && cells.every((cell, i) => cell !== '' && (isNumber(cell) || (i === 0 && isDate(cell)))))
      return { delimiter, cells };
  }
  return undefined;
}

/** Builds a header from the user's column names, if this line has matching cells. */
export function namedHeader(line: string, names: string[]): Header | undefined {
  const columns = names.map(readColumn);
  const axes = findTriples(columns, '').flatMap((triple) => triple.columns);
  const delimiter = NUMBER_SEPARATORS.find((each) => {
    const cells = trimCells(splitCells(line, each));
    return cells.length === names.length && axes.every((column) => !column || isNumber(cells[column.index]));
  });
  return delimiter ? { delimiter, columns } : undefined;
}

/** Builds a header for a line of numbers, if it matches a layout that the maker writes without a header. */
export function makerHeader(line: string, maker: Maker): Header | undefined {
  const { delimiter = '', cells = [] } = numbersIn(line) ?? {};
  const isDated = cells.length > 0 && (isDate(cells[0]) || epochUnitOf(new NumberReader().read(cells[0]) ?? 0));
  const names = maker.headerless
    ?.map((layout) => layout.split(' '))
    .find((layout) => layout.length === cells.length && (layout[0] === 'time') === Boolean(isDated));
  return names && { delimiter, columns: names.map(readColumn), maker };
}
