import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { removeUnfinishedWrites } from '../base/atomic-write.ts';
import { UserError } from '../base/problem.ts';
import { sweepScratch } from '../base/scratch.ts';
import { userDataPath } from '../base/user-data.ts';
import { examplePath } from '../config/examples.ts';
import { LiveConfig } from '../config/live.ts';
import { readConfigText } from '../config/load.ts';
import { Recorder } from '../ingest/files/recorder.ts';
import { entriesOf } from '../mapping/entries.ts';
import { isLoopback, storedSecret, Token } from '../net/trust.ts';
import { serve } from '../server/server.ts';
import { ShowController } from '../show/controller.ts';
import { CrashRecovery } from '../show/crash-recovery.ts';
import { textBeforeCrash } from '../show/state.ts';
import { isSimulated } from '../show/status.ts';
import { openInBrowser } from './browser.ts';
import { keepAwake } from './keep-awake.ts';
import { superviseShow } from './lifetime.ts';
import { overlayOf, type RunFlags, sourcesNamedBy } from './run-flags.ts';
import { log } from './terminal.ts';

export interface RunOptions extends RunFlags {
  host: string;
  port: number;
  open: boolean;
  record?: string;
  token?: string;
  allowOrigin?: string[];
  fresh?: boolean;
}

/** The show that plays when no config is given: the Sensemble piece, heard only in the dashboard unless `--midi` is given. */
async function demoText(): Promise<string> {
  return (await readConfigText(examplePath('sensemble')))
    .replace('"demo":', '"simulated":')
    .replace('"port": "Tutti"', '"port": false')
    .replace(/.*"\$schema".*\n/, '');
}

/** After a crash the show must come back, so a config file that cannot be loaded gives way to its last valid text. */
async function openShow(file: string | undefined, options: RunOptions): Promise<ShowController> {
  const open = (text: string): Promise<ShowController> =>
    ShowController.open(LiveConfig.open(text, file, log), overlayOf(options, file !== undefined), log);
  if (file === undefined) return open(await demoText());
  try {
    return await open(await readConfigText(file, log));
  } catch (error) {
    const text = options.fresh ? undefined : await textBeforeCrash(file);
    if (text === undefined || !(error instanceof UserError)) throw error;
    const controller = await open(text);
    controller.live.reportProblem(error.message);
    return controller;
  }
}

export async function run(file: string | undefined, options: RunOptions): Promise<void> {
  // By default V8 runs a full garbage collection of a small heap every few seconds, and each pauses the show for 5 to 10 ms.
  setFlagsFromString('--heap-growing-percent=300');
  const controller = await openShow(file, options);
  const { show, live } = controller;
  await removeUnfinishedWrites([live.folder, join(live.folder, 'takes'), userDataPath(), userDataPath('shows')]);
  const recovery = new CrashRecovery([process.cwd(), file, sourcesNamedBy(options)], controller);
  await recovery.restore(options.fresh === true);
  // Even a server on loopback has a token, for pages from other origins and for an OSC port that is open to the network.
  const token = new Token(options.token ?? (await storedSecret('token', log)));
  const server = await serve(controller, { ...options, token, log });
  if (options.record !== undefined) show.recorder = await Recorder.open(options.record, log);
  await show.listen();
  await recovery.begin();
  const close = (isClean: boolean): Promise<unknown> =>
    Promise.all([recovery.end(isClean), server.close().then(() => live.close())]);
  superviseShow(show, close, log);
  void sweepScratch();
  // A closed terminal or a finished `| head` must not stop the show.
  process.stdout.removeAllListeners('error').on('error', () => {});
  process.stdout.write(`Tutti is listening at ${server.url}\n`);
  const page = isLoopback(options.host) ? server.url : `${server.url}/#token=${encodeURIComponent(token.text)}`;
  if (page !== server.url)
    log.info(`Others on the network can watch. To change anything takes the token ${token.text}: ${page}`);
  else if (options.token !== undefined)
    log.warn(
      `The token is not asked for on ${options.host}, which only this computer can reach, except from pages of other origins. To open Tutti to the network, add --host 0.0.0.0.`,
    );
  if (isSimulated(show))
    log.info(
      'The dancers are simulated. For your own: Add sensors in the dashboard, or --phones, --serial PATH, or --replay FILE.',
    );
  if (options.phones) log.info('Phones on this network can join: the QR code is under Sensors in the dashboard.');
  if (show.sources.size === 0)
    log.warn(
      `${live.file ?? 'The show'} has no "sources". Add sensors in the dashboard, or start with --phones, --serial, --replay or --simulate.`,
    );
  if (
    options.midi &&
    !entriesOf(show.config).some(({ config: { to } }) => show.config.outputs[to.output ?? '']?.type === 'midi')
  )
    log.warn(
      `--midi: ${file} maps nothing to MIDI, so the port will be silent. Add a MIDI output and a mapping to it.`,
    );
  for (const [name, output] of Object.entries(show.config.outputs))
    if (output.type === 'osc') log.info(`OSC output "${name}" sends to ${output.host}:${output.port}.`);
  keepAwake(log);
  await show.start();
  live.watch();
  if (options.open && process.stdout.isTTY) openInBrowser(page);
}
