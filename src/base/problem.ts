import { distance } from 'fastest-levenshtein';

/** A mistake that the user can fix. Its message gives the cause and the fix, and is shown without a stack trace. */
export class UserError extends Error {
  override name = 'UserError';
}

export interface Log {
  info(message: string): void;
  warn(message: string): void;
}

export const SILENT: Log = { info: () => {}, warn: () => {} };

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Leaves an error to the process's handler of uncaught errors, without unwinding the caller. */
export function throwLater(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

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

const editDistance = (a: string, b: string): number => distance(a.toLowerCase(), b.toLowerCase());

export function nearest(word: string, names: Iterable<string>): string | undefined {
  let best: string | undefined;
  for (const name of names) if (best === undefined || editDistance(word, name) < editDistance(word, best)) best = name;
  return best;
}

/** Whether `word` is so close to `name` that it is more likely a typo than another name. */
export const isTypoOf = (word: string, name: string): boolean =>
  editDistance(word, name) <= Math.floor(Math.max(word.length, name.length) / 3);

/** Whether one is a typo of the other, has the same letters in another order, or contains the other. */
function resembles(word: string, name: string): boolean {
  const [short, long] = [word.toLowerCase(), name.toLowerCase()].sort((a, b) => a.length - b.length);
  const letters = (text: string): string => [...text].sort().join('');
  return isTypoOf(word, name) || letters(short) === letters(long) || (short.length >= 3 && long.includes(short));
}

/** `Did you mean "x"?`, or an empty string if none of the names resembles the word. */
export function didYouMean(word: string, names: readonly string[]): string {
  const similar = names.filter((name) => resembles(word, name));
  return similar.length > 0 ? `Did you mean "${nearest(word, similar)}"?` : '';
}

/** The most names that are listed after a guess, and when there is no guess. */
const MAX_CHOICES = { withGuess: 16, withoutGuess: 40 };

/** `Did you mean "x"? Choose from: x, y.` It is empty only if there are no names. */
export function suggest(word: string, names: readonly string[]): string {
  if (names.length === 0) return '';
  const guess = didYouMean(word, names);
  if (guess && (names.length === 1 || names.length > MAX_CHOICES.withGuess)) return guess;
  const listed = names.slice(0, MAX_CHOICES.withoutGuess);
  const more = names.length > listed.length ? ` and ${names.length - listed.length} more` : '';
  return `${guess} Choose from: ${listed.join(', ')}${more}.`.trimStart();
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

  clear(message: string): void {
    this.log.info(message);
    this.message = undefined;
  }
}

/** A place in a JSON document. */
export type JsonPath = readonly PropertyKey[];

/** Something wrong in a config. */
export interface ConfigProblem {
  path: JsonPath;
  message: string;
  /** If set, it is only a warning, because it may be what the user meant. */
  doubt?: boolean;
}
