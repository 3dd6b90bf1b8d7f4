import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { describeUnknown, detectFormat, FORMATS } from '../../../src/ingest/formats/registry.ts';
import { encodeSlip } from '../../../src/ingest/formats/slip.ts';
import { SampleReader } from '../../../src/ingest/reader.ts';
import { gesture, samplesOf, tableOf } from '../../support/movement.js';
import { oscBundle, oscMessage } from '../../support/osc.js';
import { readChunks as readAsGiven } from '../../support/packets.js';

// Two modes do not state their rate, and giving one does not affect the others.
function readChunks(format, chunks) {
  const read = readAsGiven(format, chunks, { rate: 100 });
  // The physical check warns after each chunk's decoder, so only the order of the notes may depend on the split.
  return { ...read, notes: read.notes.toSorted() };
}
const SEEDED = { seed: 2006, numRuns: 150 };

function streamOf(name, mode) {
  const samples = samplesOf({ Zoë: gesture(1) }, 1);
  if (name === 'json')
    return Buffer.from(
      samples
        .map(({ sensor, time, values: [ax, ay, az] }) => `${JSON.stringify({ sensor, time, ax, ay, az })}\n`)
        .join(''),
    );
  if (name === 'osc')
    return Buffer.concat(
      samples.map(({ time, values }) =>
        encodeSlip(oscBundle([oscMessage('/sensors', 'ffffffffff', ...values, 1, 2, 3, 4)], 10 + time)),
      ),
    );
  if (name === 'table')
    return Buffer.from(tableOf(samplesOf({ Zoë: gesture(1), ben: gesture(2) }, 1)).replaceAll('\n', '\r\n'));
  const chunks = [];
  for (const { time, bytes } of FORMATS[name].simulators[mode]([gesture(1), gesture(2)], seeded(3))) {
    if (time > (name === 'eobs' ? 60 : 2)) break;
    chunks.push(bytes);
  }
  return Buffer.concat(chunks);
}

function split(bytes, cuts) {
  const places = [0, ...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
  return places.slice(1).map((end, i) => bytes.subarray(places[i], end));
}

const damages = fc.array(fc.record({ at: fc.nat(), remove: fc.nat(3), insert: fc.uint8Array({ maxLength: 3 }) }), {
  maxLength: 12,
});
const damaged = (bytes, edits) =>
  edits.reduce(
    (b, { at, remove, insert }) =>
      Buffer.concat([b.subarray(0, at % b.length), insert, b.subarray((at % b.length) + remove)]),
    bytes,
  );
const isSound = ({ time, values }) =>
  Number.isFinite(time) && values.length === 6 && values.every((value) => Math.abs(value) !== Infinity);

const modes = Object.entries(FORMATS).flatMap(([name, { simulators = { text: true } }]) =>
  Object.keys(simulators).map((mode) => [name, mode]),
);

describe.for(modes)('%s, %s', ([name, mode]) => {
  const format = FORMATS[name];
  const stream = streamOf(name, mode);
  const whole = readChunks(format, [stream]).samples;

  test('is detected, and read without an error', () => {
    expect(detectFormat(stream)).toBe(name);
    expect(whole.length).toBeGreaterThan(50);
    expect(readChunks(format, [stream]).tally.describeLosses()).toBeUndefined();
  });

  test('a byte at a time gives the same samples', () => {
    expect(
      readChunks(
        format,
        [...stream].map((byte) => [byte]),
      ).samples,
    ).toEqual(whole);
  });

  test('any split gives the same samples and counts, also of damaged bytes', () => {
    const property = fc.property(damages, fc.array(fc.nat(), { maxLength: 40 }), (edits, cuts) => {
      const bytes = damaged(stream, edits);
      expect(JSON.stringify(readChunks(format, split(bytes, cuts)))).toBe(JSON.stringify(readChunks(format, [bytes])));
    });
    fc.assert(property, SEEDED);
  });

  test('garbage never throws, from a file or live', () => {
    const garbage = fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 3000, size: 'max' }),
      damages.map((edits) => damaged(stream, edits)),
    );
    const property = fc.property(garbage, fc.array(fc.nat(), { maxLength: 40 }), (bytes, cuts) => {
      const live = new SampleReader(format, { name: 'port' });
      const samples = split(bytes, cuts).flatMap((chunk, i) => live.write(chunk, i * 0.1));
      expect([...samples, ...readChunks(format, [bytes]).samples].every(isSound)).toBe(true);
      expect(describeUnknown(Buffer.from(bytes))).toContain('Tutti reads');
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  test('after garbage in its middle, the stream is found again', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), (garbage) => {
      const middle = stream.length >> 1;
      const { samples } = readChunks(format, [stream.subarray(0, middle), garbage, stream.subarray(middle)]);
      expect(samples.slice(-10).map(({ values }) => values)).toEqual(whole.slice(-10).map(({ values }) => values));
    });
    fc.assert(property, SEEDED);
  });
});
