// Reads the files that a show plays, for the live show and for a render alike.
import { readFile, stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Asset, PresetInfo, SoundInfo } from '../../audio/assets.ts';
import { soundKey } from '../../audio/commands.ts';
import type { SoundFont } from '../../audio/prepare/soundfont.ts';
import { type ConfigProblem, codeOf, messageOf, UserError } from '../../base/problem.ts';
import { resolveInShow } from '../../config/allowed-paths.ts';
import type { AudioFileUse } from '../../mapping/audio/files.ts';

export const BUILT_IN_FONT_FILE = fileURLToPath(new URL('../../../dist/soundfont/FluidR3Mono_GM.sf3', import.meta.url));
export const MAX_FILE_BYTES = 1024 ** 3;
export const MAX_FILES = 1000;
/** The page that plays keeps every file of the show in memory, as 16-bit values. This is three hours of stereo. */
export const MAX_DECODED_BYTES = 2 * 1024 ** 3;

const READ_PROBLEMS: Record<string, string> = {
  ENOENT: "is missing. Put it in the show's folder under that name, or correct the name.",
  EACCES: 'cannot be read: permission denied. Make it readable by this user.',
};

const readProblem = (error: unknown): Promise<never> =>
  Promise.reject(new UserError(READ_PROBLEMS[codeOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}`));

/** A text that changes whenever the file does. Like the readers below, it throws a `UserError` that does not name the file. */
export async function versionOf(path: string): Promise<string> {
  const stats = await stat(path).catch(readProblem);
  if (!stats.isFile()) throw new UserError('is not a file. If it is a folder, name a file inside it.');
  if (stats.size > MAX_FILE_BYTES) throw new UserError('is too large. The limit for one file is 1 GB.');
  return [path, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}

async function readBytes(path: string): Promise<Buffer<ArrayBuffer>> {
  await versionOf(path);
  return readFile(path).catch(readProblem);
}

export async function readSound(path: string, isLoop: boolean): Promise<Asset<SoundInfo>> {
  const { decodeSound } = await import('../../audio/prepare/decode.ts');
  return decodeSound(await readBytes(path), isLoop);
}

export async function readFont(path: string): Promise<SoundFont> {
  const { SoundFont } = await import('../../audio/prepare/soundfont.ts');
  const { buffer, byteOffset, length } = await readBytes(path);
  return SoundFont.parse(buffer.byteLength === length ? buffer : buffer.slice(byteOffset, byteOffset + length));
}

export async function readBuiltInFont(): Promise<SoundFont> {
  return readFont(BUILT_IN_FONT_FILE).catch((error) => {
    throw new UserError(`${BUILT_IN_FONT_FILE} ${messageOf(error).split('. ')[0]}. Build or install Tutti again.`);
  });
}

/** A user's SoundFont may be damaged inside one preset. The built-in font then stands in for it. */
export function presetFrom(
  font: SoundFont | undefined,
  builtIn: SoundFont,
  { bank, program }: { bank: number; program: number },
): Asset<PresetInfo> {
  try {
    return (font ?? builtIn).preset(bank, program);
  } catch {
    return builtIn.preset(bank, program);
  }
}

/** One file to prepare. A file that is both looped and played once is two of these. */
export interface FileJob {
  /** From `soundKey`, or `font:` and the name of a SoundFont. */
  key: string;
  file: string;
  /** The full path. */
  path: string;
  kind: AudioFileUse['kind'];
}

export const fontKey = (file: string): string => `font:${file}`;
export const decodedBytesOf = ({ frames, channels }: SoundInfo): number => 2 * frames * channels;

/**
 * Prepares each file once, in the order given, within the limits of a show. Returns a problem for each place that names
 * a file which cannot be played.
 * @param prepare Returns how many bytes the file takes when decoded, and a function that puts it to use.
 */
export async function prepareFiles(
  uses: readonly AudioFileUse[],
  folder: string,
  prepare: (job: FileJob) => Promise<{ bytes: number; accept(): void }>,
): Promise<ConfigProblem[]> {
  const outcomes = new Map<string, string | undefined>();
  let total = 0;
  const attempt = async (job: FileJob): Promise<undefined> => {
    if (outcomes.size >= MAX_FILES)
      throw new UserError(`is past the limit of ${MAX_FILES} files in a show. Use fewer.`);
    const { bytes, accept } = await prepare(job);
    if (total + bytes > MAX_DECODED_BYTES)
      throw new UserError(
        "is past the limit of three hours of stereo for all of a show's files. Split the show in two.",
      );
    total += bytes;
    accept();
  };
  const problems: ConfigProblem[] = [];
  for (const { file, kind, path } of uses) {
    const key = kind === 'soundfont' ? fontKey(file) : soundKey(file, kind === 'loop');
    if (!outcomes.has(key))
      outcomes.set(key, await attempt({ key, file, kind, path: resolveInShow(folder, file) }).catch(messageOf));
    const problem = outcomes.get(key);
    const result = kind === 'soundfont' ? 'The built-in sounds play in its place.' : 'The rest plays without it.';
    if (problem) problems.push({ path, message: `"${file}" ${problem} ${result}`, doubt: true });
  }
  return problems;
}
