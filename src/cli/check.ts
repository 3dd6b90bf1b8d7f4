import { dirname } from 'node:path';
import { formatCount } from '../base/format.ts';
import { loadConfig } from '../config/load.ts';
import { ConfigError } from '../config/parse.ts';
import { checkReplayFiles } from '../config/replay-files.ts';
import { audioFilesIn } from '../mapping/audio/files.ts';
import { writtenEntriesOf } from '../mapping/entries.ts';
import { isInstrument } from '../mapping/instruments/schema.ts';
import { readAudioFiles } from './audio-files.ts';
import { readStyles } from './styles.ts';
import { log, print } from './terminal.ts';

const count = (things: object, noun: string): string => formatCount(Object.keys(things).length, noun);

export async function check(file: string): Promise<void> {
  const { config, show } = await loadConfig(file, log);
  const problems = await checkReplayFiles(config.sources);
  if (problems.length > 0) throw new ConfigError(problems, show);
  await readStyles({ config, show });
  await readAudioFiles(audioFilesIn(config), dirname(file), show);
  const { sources, dancers, outputs } = config;
  const entries = writtenEntriesOf(config);
  const instruments = entries.filter((entry) => isInstrument(entry.config));
  const parts = [
    count(sources, 'source'),
    count(dancers, 'dancer'),
    count(outputs, 'output'),
    ...(instruments.length > 0 ? [count(instruments, 'instrument')] : []),
    formatCount(entries.length - instruments.length, 'mapping'),
  ];
  await print(`${file} is valid: ${parts.join(', ')}.\n`);
}
