// These run on worker threads. They write each asset to a file, so that the live thread only has to stream it to a page.
import { writeFile } from 'node:fs/promises';
import { assetToBytes } from '../../audio/asset-bytes.ts';
import type { Asset, SoundInfo } from '../../audio/assets.ts';
import type { SoundFont } from '../../audio/prepare/soundfont.ts';
import { type ConfigProblem, codeOf, messageOf, UserError } from '../../base/problem.ts';
import { ConfigDocument } from '../../config/document.ts';
import { presetFrom, readBuiltInFont, readFont, readSound } from './files.ts';

export const JOBS = import.meta.url;

/** A parsed SoundFont is large, so only this many of the user's own are kept. */
const MAX_FONTS = 4;

let builtIn: Promise<SoundFont> | undefined;
const fonts = new Map<string, Promise<SoundFont>>();

export interface FontFile {
  id: string;
  path: string;
}

function fontOf({ id, path }: FontFile): Promise<SoundFont> {
  const font = fonts.get(id) ?? readFont(path);
  fonts.set(id, font);
  for (const oldest of fonts.keys()) if (fonts.size > MAX_FONTS) fonts.delete(oldest);
  return font;
}

async function store(asset: Asset, cacheFile: string): Promise<void> {
  await writeFile(cacheFile, assetToBytes(asset)).catch((error) => {
    throw new UserError(
      `cannot be decoded into the temporary folder (${codeOf(error) ?? messageOf(error)}). Free some disk space.`,
    );
  });
}

/** @param cacheFile Without one, the file is only checked. */
export async function decodeFile(path: string, isLoop: boolean, cacheFile?: string): Promise<SoundInfo> {
  const sound = await readSound(path, isLoop);
  if (cacheFile) await store(sound, cacheFile);
  return sound.info;
}

export async function checkFont(font: FontFile): Promise<void> {
  await fontOf(font);
}

/** @param font The built-in one if not given. */
export async function decodePreset(
  font: FontFile | undefined,
  patch: { bank: number; program: number },
  cacheFile: string,
): Promise<void> {
  builtIn ??= readBuiltInFont();
  const own = font && (await fontOf(font).catch(() => undefined));
  await store(presetFrom(own, await builtIn, patch), cacheFile);
}

/** Puts its line before each problem. */
export function formatProblems(problems: ConfigProblem[], text: string, file: string): string[] {
  const document = new ConfigDocument(text, file);
  return problems.map((problem) => document.formatProblem(problem));
}
