import { UserError } from '../../../base/problem.ts';
import type { DecodeOptions } from '../../formats/options.ts';
import { blockDecoder, NODE_STATES } from '../../formats/sensemble/blocks.ts';
import { SampleReader } from '../../reader.ts';
import type { Sample } from '../../sample.ts';
import { type Basestation, betweenPolls } from './basestation.ts';

const FLASH_RATE = 1000;
/** The nodes take about six seconds to fill their memory, and are silent meanwhile. */
const WRITE_WITHIN_MS = 10_000;
/** With no sample for this long, the nodes have no more. */
const QUIET_MS = 1000;

/** Tells the nodes to log to their own memory at 1 kHz, and waits until it is full. */
export async function writeFlash(station: Basestation, timeoutMs = WRITE_WITHIN_MS): Promise<void> {
  let isFull = false;
  const onRecord = (id: number): void => {
    isFull ||= NODE_STATES.get(id) === 'full';
  };
  const reader = new SampleReader({ decoder: (sink) => blockDecoder(sink, {}, onRecord) }, { name: '' });
  for (const start = performance.now(); !isFull; await betweenPolls()) {
    if (performance.now() - start > timeoutMs)
      throw new UserError(
        'No node reported a full memory. Check that they are on, and run the firmware that logs to flash.',
      );
    reader.write(await station.poll('writeFlash'), 0);
  }
}

/**
 * Reads the nodes' memory, one sample of each in a cycle. The nodes then erase it, so each batch is handed over as it
 * comes.
 */
export async function* readFlash(
  station: Basestation,
  options: DecodeOptions = {},
  quietMs = QUIET_MS,
): AsyncGenerator<Sample[]> {
  const reader = new SampleReader(
    { decoder: (sink) => blockDecoder(sink, { ...options, rate: FLASH_RATE }) },
    { name: '' },
  );
  for (let lastSampleAt = performance.now(); performance.now() - lastSampleAt < quietMs; await betweenPolls()) {
    const samples = reader.write(await station.poll('readFlash'));
    if (samples.length === 0) continue;
    yield samples;
    lastSampleAt = performance.now();
  }
  yield reader.end();
  if (reader.tally.total('samples') === 0)
    throw new UserError("The nodes' memory is empty, or they are off. Fill it first with --flash write.");
}
