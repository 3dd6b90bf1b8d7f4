import type { JSONPath } from 'jsonc-parser';
import type { Seconds } from '../../../base/units.ts';
import type { ExampleConfig } from '../../../features/schema.ts';
import type { RecordingReport } from '../../../protocol/index.ts';
import { edit, parsedDraft } from '../config/draft.ts';
import { removeAt } from '../config/edit.ts';
import { addTo, lengthAt } from '../config/restructure.ts';
import { valueAt } from '../config/written.ts';
import { tutti } from '../connection/api.ts';
import { command } from '../connection/status.ts';
import { playTake } from '../takes/playback.ts';

export const tenths = (seconds: Seconds): Seconds => Number(seconds.toFixed(1));

export const examplesOf = (style: string): ExampleConfig[] =>
  (valueAt(parsedDraft.value, ['styles', style]) as ExampleConfig[] | undefined) ?? [];

export const addExample = (style: string, example: ExampleConfig): Promise<void> =>
  edit((text) => addTo(text, ['styles', style], JSON.parse(JSON.stringify(example))));

/** Removes an example, and the whole style if it was the last one. The recording is not deleted. */
export const withoutExample = (text: string, path: JSONPath): string =>
  removeAt(text, lengthAt(text, path.slice(0, -1)) > 1 ? path : path.slice(0, -1));

export async function replay({ file = '', from, to }: ExampleConfig): Promise<void> {
  if (await playTake(file.replace(/^\.\//, ''))) await command('loop', { from, to });
}

/** A recording in progress that will become an example. */
export interface Capture {
  /** Ends the capture, and returns the recorded span. */
  finish(): Promise<ExampleConfig>;
  abandon(): void;
}

const recordingNow = (): Promise<RecordingReport | null> =>
  tutti.request('GET /api/status').then(({ recording }) => recording);

/** Starts a take. If one is being recorded already it goes on, and the example is a span of it. */
export async function capture(): Promise<Capture> {
  const before = await recordingNow();
  const wasOn = before?.state === 'recording';
  if (!wasOn) await tutti.request('POST /api/record', { on: true });
  const stop = async (): Promise<void> => void (wasOn || (await tutti.request('POST /api/record', { on: false })));
  return {
    abandon: () => void stop().catch(() => {}),
    async finish() {
      await stop();
      const [after, { takes }] = await Promise.all([recordingNow(), tutti.request('GET /api/takes')]);
      const from = wasOn && before.file === after?.file ? before.seconds : 0;
      if (after?.problem) throw new Error(after.problem);
      if (!after || after.seconds <= from) throw new Error('No movement arrived. Check the sensors, and try again.');
      const path = `/${after.file.replaceAll('\\', '/')}`;
      const take = takes
        .filter(({ file }) => path.endsWith(`/${file}`))
        .sort((a, b) => b.file.length - a.file.length)[0];
      if (!take)
        throw new Error("The take that is being recorded is outside the show's folder. Stop it, and try again.");
      return wasOn ? { file: take.file, from: tenths(from), to: tenths(after.seconds) } : { file: take.file };
    },
  };
}
