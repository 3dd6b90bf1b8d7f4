import { realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { ConfigProblem, JsonPath } from '../base/problem.ts';
import { audioFilesIn } from '../mapping/audio/files.ts';
import type { Config } from './schema.ts';

const SERIAL_PORT = /^(\/dev\/(tty[\w.-]+|cu\.[\w.-]+|rfcomm\d+|serial\/by-\w+\/\w[^/]*)|(\\\\\.\\)?COM\d+)$/i;

/** The files that a config from the network may name, besides serial ports. */
export interface AllowedPaths {
  /** The show's folder. Any file in it is allowed. */
  folder: string;
  /** The files that the config on disk names, wherever they are. */
  trusted: string[];
}

/** A file that a config names, and where in the config it does so. */
interface NamedPath {
  path: JsonPath;
  file: string;
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** The full path of a file that a config names. A relative path from Windows is understood on every system. */
export const resolveInShow = (folder: string, file: string): string =>
  resolve(folder, isAbsolute(file) ? file : file.replaceAll('\\', '/'));

export function isInside(folder: string, path: string): boolean {
  const route = relative(realPathOf(folder), realPathOf(path));
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

function sourcePathsIn({ sources }: Config): NamedPath[] {
  return Object.entries(sources).flatMap(([name, source]) => {
    if (source.type === 'replay') return source.files.map((file, i) => ({ path: ['sources', name, 'files', i], file }));
    if (source.type === 'phones')
      return (['cert', 'key'] as const).flatMap((key) =>
        source[key] ? { path: ['sources', name, key], file: source[key] } : [],
      );
    const file = source.type === 'serial' ? source.path : undefined;
    return file && !SERIAL_PORT.test(file) ? [{ path: ['sources', name, 'path'], file }] : [];
  });
}

const examplePathsIn = ({ styles }: Config): NamedPath[] =>
  Object.entries(styles).flatMap(([name, examples]) =>
    examples.flatMap(({ file }, i) => (file ? { path: ['styles', name, i, 'file'], file } : [])),
  );

const pathsIn = (config: Config): NamedPath[] => [
  ...sourcePathsIn(config),
  ...examplePathsIn(config),
  ...audioFilesIn(config),
];

export const filesIn = (config: Config): string[] => pathsIn(config).map(({ file }) => file);

/** Returns a problem for each file that the config names and may not. */
export function checkAllowedPaths(config: Config, { folder, trusted }: AllowedPaths): ConfigProblem[] {
  const known = new Set(trusted);
  return pathsIn(config)
    .filter(({ file }) => !known.has(file) && !isInside(folder, resolveInShow(folder, file)))
    .map(({ path }) => ({
      path,
      message: "is outside the show's folder. Move it there, or name it in the config file itself.",
    }));
}
