import { excerpt } from '../../../base/problem.ts';
import type { Decoder, DecoderSink, Format } from '../format.ts';
import type { Observation } from '../observation.ts';
import { groupBy, ObservedRows } from '../observed-rows.ts';
import type { TableOptions } from '../table/preview.ts';
import { decodeText } from '../text/encoding.ts';
import { readEdgeImpulse } from './edge-impulse.ts';
import { type Batch, batchesIn, observationsOfBatches } from './movesense.ts';
import { CORE_MOTION_METRIC, hasAppleSign, isSensorLogger, type Json, observationsIn } from './senders.ts';
import { ObjectSplitter } from './splitter.ts';

const MAX_HELD = 4_000_000;
const MAX_MEGABYTES = { file: 256, live: 16 };
const KNOWN_KEYS = /"(ax|gx|accelerometer|devicemotion|sensordata|payload|seconds_elapsed|ArrayAcc|ArrayGyro)"\s*:/;

function parse(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function decoder(sink: DecoderSink, options: TableOptions): Decoder {
  const rows = new ObservedRows(sink, options);
  const held: Observation[] = [];
  const batches: Batch[] = [];
  let isInverted = false;
  const megabytes = (): number => (sink.arrival === undefined ? MAX_MEGABYTES.file : MAX_MEGABYTES.live);

  /** Handles formats in which one object holds many samples. Returns whether the object is such a format. */
  const takeWhole = (json: Json): boolean => {
    if (readEdgeImpulse(json, sink, options)) return true;
    const found = sink.arrival === undefined ? batchesIn(json) : [];
    for (const batch of found) batches.push(batch);
    return found.length > 0;
  };
  const take = (text: string): void => {
    const json = parse(text);
    const observations = json && observationsIn(json);
    if (json?.sensor === 'Metadata') isInverted = hasAppleSign(json.platform, json.standardisation);
    if (!json || !observations) {
      if (!json || !takeWhole(json)) sink.skip(`${excerpt(text, 40)} is ${json ? 'not a sample' : 'not JSON'}`);
    } else if (!isSensorLogger(json) || sink.arrival !== undefined) rows.take(observations);
    else if (held.length < MAX_HELD) for (const observation of observations) held.push(observation);
    else
      sink.refuse(
        `it has over ${MAX_HELD} readings, too many to sort in memory. Export it from Sensor Logger as zipped CSV.`,
      );
  };
  const splitter = new ObjectSplitter(take, sink.skip, {
    megabytes,
    passed: () => sink.note(`a JSON object of over ${megabytes()} MB is left out. Split it, or export it as CSV.`),
  });
  return {
    write: (chunk) => splitter.write(chunk),
    end() {
      splitter.end();
      for (const observation of isInverted ? held : []) observation.units = CORE_MOTION_METRIC;
      if (batches.length > 0) sink.summarize({ maker: 'Movesense' });
      const series = groupBy(batches, ({ id, part }) => `${id} ${part}`).values();
      rows.take(held.concat(...[...series].map((each) => observationsOfBatches(each, options.rate))));
    },
  };
}

export const json: Format = {
  description:
    'JSON from CoMote, Sensor Logger, ZIG SIM, Edge Impulse or Movesense, or rows of the sample table as objects',
  detect(head) {
    const text = decodeText(Buffer.from(head));
    return /^[ \t]*[[{]/m.test(text) && KNOWN_KEYS.test(text);
  },
  decoder,
};
