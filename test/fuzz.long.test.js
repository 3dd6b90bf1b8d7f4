// The parsers that are not sample formats. Those are fuzzed in ingest/formats/properties.long.test.js and ingest/sources.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { UserError } from '../src/base/problem.ts';
import { writeDecimal } from '../src/cli/decimal.ts';
import { EXAMPLES, examplePath } from '../src/config/examples.ts';
import { parseConfigText } from '../src/config/load.ts';
import { Engine } from '../src/engine/engine.ts';
import { predictLayout } from '../src/engine/predict-layout.ts';
import { matcher, safeName } from '../src/features/core/paths.ts';
import { whyNoFeature } from '../src/features/lookup.ts';
import { survey } from '../src/ingest/files/survey.ts';
import { NumberReader, nameIn, quoteCell, splitCells } from '../src/ingest/formats/text/cells.ts';
import { DateReader } from '../src/ingest/formats/text/dates.ts';
import { PlainLine } from '../src/ingest/formats/text/plain-line.ts';
import { simulatedSamples, simulateEnsemble } from '../src/ingest/simulation/ensemble.ts';
import { NamedValues } from '../src/mapping/outputs/named-values.ts';
import { recordingMidi, sounding } from './support/midi.js';
import { configOf, gesture, samplesOf, tableOf } from './support/movement.js';
import { oscMessage } from './support/osc.js';
import { connect, freeUdpPort, startTutti, udpTo, until } from './support/processes.js';
import { scratch } from './support/scratch.js';

const runs = (numRuns) => ({ seed: 8, numRuns });
const madeOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14, size: 'max' });
const odd = fc.constantFrom(
  null,
  true,
  0,
  -1,
  0.5,
  127,
  1e308,
  '',
  'auto',
  '__proto__',
  'toString',
  '/**',
  '/dancer/*/hit',
  '/ensemble/leader',
  '{dancer}',
  'C4',
  [],
  {},
  [0, 0],
  ['/**'],
  { from: '/ensemble/tempo' },
);
const onlyUserErrors = (error) => expect(error).toBeInstanceOf(UserError);

const placesIn = (value) =>
  typeof value === 'object' && value
    ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])])
    : [];

test('a changed config is refused with a reason, or plays valid MIDI and ends its notes', () => {
  const samples = [...simulatedSamples(simulateEnsemble({ dancers: 2 }), 7)].slice(550).flat();
  const texts = fc.constantFrom(...EXAMPLES.map((name) => readFileSync(examplePath(name), 'utf8')));
  let played = 0;
  const property = fc.property(texts, fc.nat(), fc.nat(), odd, fc.boolean(), (text, from, to, value, moves) => {
    const written = parse(text);
    const places = placesIn(written);
    const [[owner, key], [other, otherKey]] = [from, to].map((n) => places[(n * 7919) % places.length]);
    if (moves) other[key] = structuredClone(owner[key]);
    else other[otherKey] = value;
    let config;
    try {
      config = parseConfigText(JSON.stringify(written), 'show.json').config;
    } catch (error) {
      return void onlyUserErrors(error);
    }
    const { output, bytes } = recordingMidi();
    const engine = new Engine(
      config,
      { tick: (time) => output.flush(time) },
      new Map(
        Object.entries(config.outputs).map(([name, { type }]) => [name, type === 'midi' ? output : new NamedValues()]),
      ),
    );
    for (const sample of samples) engine.push(sample);
    engine.end();
    expect([sounding(bytes), bytes.filter(([, ...data]) => data.some((byte) => (byte & 127) !== byte))]).toEqual([
      [],
      [],
    ]);
    played++;
  });
  fc.assert(property, runs(1500));
  expect(played).toBeGreaterThan(100);
});

test("a config's damaged text is read or refused", () => {
  const text = readFileSync(examplePath('starter'), 'utf8');
  const property = fc.property(
    fc.nat(text.length),
    fc.nat(40),
    madeOf(...'{}[]",:/*\\\n\0 1-e\ufeff“'),
    (at, cut, insert) => {
      try {
        expect(parseConfigText(text.slice(0, at) + insert + text.slice(at + cut), 'show.json').config.version).toBe(1);
      } catch (error) {
        onlyUserErrors(error);
      }
    },
  );
  fc.assert(property, runs(2000));
});

test('a glob that matches is never called impossible', () => {
  const { features } = predictLayout(
    configOf({}),
    [
      ['ana.leftArm', []],
      ['ben', []],
    ],
    [],
  );
  const property = fc.property(
    fc.array(fc.constantFrom('*', '**', 'dancer', 'pair', 'ana', 'level', 'lag', '', '{', 'é'), { maxLength: 5 }),
    (parts) => {
      const glob = `/${parts.join('/')}`;
      const [matches, reason] = [matcher([glob]), whyNoFeature(glob)];
      expect(Boolean(reason) && features.some(({ path }) => matches(path))).toBe(false);
    },
  );
  fc.assert(property, runs(2000));
});

test('any name is one harmless segment of an address or topic, and one cell that is no formula', () => {
  const property = fc.property(fc.oneof(fc.string({ unit: 'binary' }), madeOf(...`=+-@'", ;/#*a`)), (name) => {
    expect(safeName(name)).toMatch(/^[\w.-]+$/);
    const cells = splitCells(`${quoteCell(name)},1`, ',');
    expect([cells.length, /^[-=+@]/.test(cells[0])]).toEqual([2, false]);
    if (!/\p{Cc}|^\s|\s$/u.test(name)) expect(nameIn(cells[0])).toBe(name);
  });
  fc.assert(property, runs(5000));
});

test('a date is a finite time or nothing', () => {
  const property = fc.property(madeOf('2024', '13', '02', '31', '9999999999', ...'-/.:, TZ+', 'PM', 'Feb'), (text) => {
    expect(Math.abs(new DateReader({}, { refuse() {} }).read(text) ?? 0)).not.toBe(Infinity);
  });
  fc.assert(property, runs(20_000));
});

test('the quick way to read a line agrees with the careful way', () => {
  let plain = 0;
  const cell = fc.oneof(
    madeOf(...'0123456789.-'),
    fc.double({ noNaN: true }).map(String),
    fc.integer().map((n) => String(n / 1e6)),
    madeOf(...'1 ",e'),
  );
  const property = fc.property(fc.array(cell, { minLength: 2, maxLength: 4 }), (cells) => {
    const [line, text] = [new PlainLine(',', 3, 1), cells.join()];
    if (!line.read(text)) return;
    const [first, name, ...rest] = splitCells(text, ',');
    expect([line.numbers[0], line.numbers[2], line.name]).toEqual([
      ...[first, ...rest].map((each) => new NumberReader().read(each)),
      name,
    ]);
    plain++;
  });
  fc.assert(property, runs(20_000));
  expect(plain).toBeGreaterThan(500);
});

test('the quick way to write a number agrees with the careful way', () => {
  const bytes = Buffer.alloc(40);
  const decimals = fc
    .tuple(fc.integer({ min: -10_000_005, max: 10_000_005 }), fc.integer({ min: -18, max: 3 }))
    .map(([digits, power]) => Number(`${digits}e${power}`));
  const property = fc.property(fc.oneof(decimals, fc.double({ noNaN: true, noDefaultInfinity: true })), (value) => {
    expect(bytes.toString('latin1', 3, writeDecimal(bytes, 3, Float64Array.of(value), 0))).toBe(
      String(Number(value.toPrecision(6))),
    );
  });
  fc.assert(property, {
    ...runs(50_000),
    examples: [[1e-6], [9.9999999e-7], [1e-7], [999_999.5], [100], [0.1], [1e-9], [9.999996]],
  });
});

test('a damaged zip or gzip is read or refused', async () => {
  const [files, table] = [scratch(), strToU8(tableOf(samplesOf({ a: gesture(1) }, 0.2)))];
  const archives = fc.constantFrom(
    ['take.zip', zipSync({ 'a.csv': table, 'b/c.csv.gz': gzipSync(table, { mtime: 0 }) }, { mtime: 1e12 })],
    ['take.csv.gz', gzipSync(table, { mtime: 0 })],
  );
  const property = fc.asyncProperty(
    archives,
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
    async ([name, bytes], edits) => {
      const file = files.write(
        name,
        Buffer.from(edits.reduce((all, [at, byte]) => all.with(at % all.length, byte), bytes)),
      );
      await survey([file], {}).then(({ sensors }) => expect(sensors.size).toBeGreaterThan(0), onlyUserErrors);
    },
  );
  await fc.assert(property, runs(600));
});

test('no command by WebSocket, HTTP or OSC causes a fault', async () => {
  const port = await freeUdpPort();
  const server = await startTutti([
    scratch().write('show.json', { version: 1, control: { port }, scenes: { a: [], last: [] } }),
    '--simulate',
  ]);
  const [client, send] = [await connect(server.url), udpTo(port)];
  const types = fc.constantFrom(
    'subscribe',
    'watch',
    'scene',
    'mute',
    'solo',
    'freeze',
    'pause',
    'seek',
    'eject',
    'constructor',
  );
  const fields = fc.dictionary(
    fc.constantFrom('paths', 'rate', 'pair', 'name', 'mapping', 'on', 'seconds', '__proto__'),
    odd,
    { maxKeys: 2 },
  );
  for (const [type, rest, value] of fc.sample(fc.tuple(types, fields, odd), runs(600))) {
    for (const message of [{ ...rest, type }, value]) client.send(JSON.stringify(message));
    send(
      typeof value === 'number'
        ? oscMessage(`/tutti/${type}`, 'd', value)
        : oscMessage(`/tutti/${type}/${value}`, 's', String(value)),
    );
    expect(
      (await server.call('POST', `/api/${type}`, JSON.stringify(type === 'mute' ? value : rest))).status,
    ).toBeLessThan(500);
  }
  client.send({ type: 'scene', name: 'last' });
  await until(async () => (await server.get('/api/status')).scene === 'last');
  expect(server.stderr).not.toMatch(/fault in Tutti/);
});
