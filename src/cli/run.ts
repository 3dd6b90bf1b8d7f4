import { loadConfig } from '../config/load.ts';
import { parseConfig } from '../config/parse.ts';
import { checkFiles } from '../config/preflight.ts';
import { Recorder } from '../ingest/files/recorder.ts';
import { serve } from '../server/server.ts';
import { Show } from '../show/show.ts';
import { isSimulated } from '../show/status.ts';
import { openInBrowser } from './browser.ts';
import { superviseShow } from './lifetime.ts';
import { type RunFlags, sourcesFrom, withOutputs } from './run-flags.ts';
import { log } from './terminal.ts';

export interface RunOptions extends RunFlags {
  host: string;
  port: number;
  open: boolean;
  record?: string;
}

export async function run(file: string | undefined, options: RunOptions): Promise<void> {
  const loaded = file === undefined ? undefined : await loadConfig(file, log);
  const sources = sourcesFrom(options, loaded !== undefined);
  const base = loaded?.config ?? parseConfig({ version: 1 });
  const config = withOutputs({ ...base, sources: sources ?? base.sources }, options);
  await checkFiles(config, loaded && !sources ? loaded.show : ({ message }) => message);

  const show = new Show(config, log);
  const server = await serve(show, options.host, options.port);
  if (options.record !== undefined) show.recorder = await Recorder.open(options.record, log);
  superviseShow(show, server.close, log);
  // A closed terminal or a finished `| head` must not stop the show.
  process.stdout.removeAllListeners('error').on('error', () => {});
  process.stdout.write(`Tutti is listening at ${server.url}\n`);
  if (isSimulated(show)) log.info('The dancers are simulated. For your own: --serial PATH, or --replay FILE.');
  if (show.sources.size === 0)
    log.warn(`${file} has no "sources". Add one, or start with --serial, --replay or --simulate.`);
  for (const [name, output] of Object.entries(config.outputs))
    if (output.type === 'osc') log.info(`OSC output "${name}" sends to ${output.host}:${output.port}.`);
  await show.start();
  if (options.open && process.stdout.isTTY) openInBrowser(server.url);
}
