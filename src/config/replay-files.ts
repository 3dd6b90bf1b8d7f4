import { type ConfigProblem, UserError } from '../base/problem.ts';
import { readTake } from '../ingest/files/take.ts';
import type { Config } from './schema.ts';

/** Reads the start of each file that a config replays, so that a wrong name or format is reported before the show starts. */
export async function checkReplayFiles(sources: Config['sources']): Promise<ConfigProblem[]> {
  const problems: ConfigProblem[] = [];
  for (const [name, source] of Object.entries(sources)) {
    if (source.type !== 'replay') continue;
    for (const [i, file] of source.files.entries()) {
      try {
        for await (const _ of readTake([file], source)) break;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        problems.push({ path: ['sources', name, 'files', i], message: error.message });
      }
    }
  }
  return problems;
}
