import { distance } from 'fastest-levenshtein';

/** A mistake that the user can mend. Its message names the cause and the mend, and is shown without a stack. */
export class UserError extends Error {
  override name = 'UserError';
}

export interface Log {
  info(message: string): void;
  warn(message: string): void;
}

export const SILENT: Log = { info: () => {}, warn: () => {} };

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const codeOf = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error ? String(error.code) : undefined;

/** Why a file could not be read, and what to do about it. */
export function fileError(path: string, error: unknown): UserError {
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file. Check the name and the folder.',
    EISDIR: 'it is a folder. Name a file inside it.',
    EACCES: 'permission denied. Make the file readable by this user.',
  };
  return new UserError(`Cannot read ${path}: ${reasons[codeOf(error) ?? ''] ?? messageOf(error)}`);
}

/** Why a file could not be written, and what to do about it. */
export function writeError(path: string, error: unknown): UserError {
  const reasons: Record<string, string> = {
    ENOENT: 'its folder does not exist. Make the folder, or choose another.',
    EISDIR: 'it is a folder. Name a file inside it.',
    EACCES: 'permission denied. Choose a folder that this user may write in.',
    ENOSPC: 'the disk is full. Free some space.',
  };
  return new UserError(`Cannot write ${path}: ${reasons[codeOf(error) ?? ''] ?? messageOf(error)}`);
}

const edits = (a: string, b: string): number => distance(a.toLowerCase(), b.toLowerCase());

export function nearest(word: string, names: Iterable<string>): string | undefined {
  let best: string | undefined;
  for (const name of names) if (best === undefined || edits(word, name) < edits(word, best)) best = name;
  return best;
}

/** Whether `word` is so close to `name` that it is more likely a slip than another name. */
export const isTypoOf = (word: string, name: string): boolean =>
  edits(word, name) <= Math.floor(Math.max(word.length, name.length) / 3);

/** `Did you mean "x"? Choose from: x, y.` */
export function suggest(word: string, names: readonly string[]): string {
  if (names.length === 0) return '';
  const choices = names.length > 1 && names.length <= 16 ? ` Choose from: ${names.join(', ')}.` : '';
  return `Did you mean "${nearest(word, names)}"?${choices}`;
}

/** Text from outside, made short and safe to print on a terminal. */
export function excerpt(text: string, length = 60): string {
  const shown = text.slice(0, length).replace(/\p{Cc}/gu, ' ');
  return `"${shown}${text.length > length ? '...' : ''}"`;
}

/** Reports a fault once however often it recurs, and once more when it has cleared. */
export class Fault {
  /** What is wrong now, if anything. */
  message: string | undefined;

  constructor(private readonly log: Log) {}

  raise(message: string): void {
    if (message !== this.message) this.log.warn(message);
    this.message = message;
  }

  clear(news: string): void {
    this.log.info(news);
    this.message = undefined;
  }
}

/** A place in a JSON document. */
export type JsonPath = readonly PropertyKey[];

/** Something wrong in a config. A doubt is only a warning: it may be just what the user meant. */
export interface ConfigProblem {
  path: JsonPath;
  message: string;
  doubt?: boolean;
}
