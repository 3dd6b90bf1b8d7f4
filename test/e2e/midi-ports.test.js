import { expect, test } from 'vitest';
import { fakeMidiDriver, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('a port is waited for, found by part of its name, and found again under a new number', async () => {
  const midi = fakeMidiDriver(scratch(), ['Midi Through 14:0']);
  const server = await startTutti(['--midi', 'blofeld'], midi.options);
  const output = async () => (await server.get('/api/status')).outputs[0];
  expect(await until(async () => (await output()).problem)).toMatch(/no port has "blofeld".*"Midi Through 14:0"/);

  for (const name of ['Waldorf Blofeld 20:0', 'Waldorf Blofeld 24:0']) {
    midi.setPorts(['Midi Through 14:0', name]);
    await until(async () => (await output()).target === name);
    const before = midi.bytes().length;
    await until(() => midi.bytes().length > before);
  }
  // One client for all listing, and two that easymidi makes at the first opening: none for any later one.
  expect(midi.entries().filter(({ client }) => client)).toHaveLength(3);
  expect(server.stderr.match(/^warning/gm)).toHaveLength(1);
});

test('--midi plays a piece that has only an audio output', async () => {
  const files = scratch();
  const midi = fakeMidiDriver(files, ['Blofeld']);
  const piece = files.write('show.json', {
    version: 1,
    sources: { dancers: { type: 'simulate', dancers: 1 } },
    outputs: { speakers: { type: 'audio', volume: 2 } },
    mappings: [{ instrument: 'piano', output: 'speakers', sound: 'Marimba' }],
  });
  const server = await startTutti([piece, '--midi', 'blofeld'], midi.options);
  await until(() => midi.bytes().some(([status, program]) => status === 0xc0 && program === 12));
  expect((await server.get('/api/status')).outputs).toMatchObject([{ name: 'speakers', type: 'midi' }]);
});

test('with no MIDI system there is one warning, and the rest runs', async () => {
  const preload = scratch().write(
    'no-alsa.cjs',
    `const { dlopen } = process;
     process.dlopen = (module, file, ...rest) => {
       if (/midi/.test(file)) throw new Error('libasound.so.2: cannot open shared object file');
       return dlopen(module, file, ...rest);
     };`,
  );
  const server = await startTutti(['--midi', 'Tutti'], { preload });
  await until(async () => (await server.get('/api/status')).time > 2.5);
  expect(server.stderr.match(/^warning.*/gm)).toEqual([expect.stringMatching(/MIDI output.*keeps trying/)]);
});

test('a virtual port that an edit takes away is gone, and its listeners hear no other port', async () => {
  const files = scratch();
  const midi = fakeMidiDriver(files, ['Blofeld']);
  const showWith = (port) => ({
    version: 1,
    sources: { dancers: { type: 'simulate', dancers: 1 } },
    outputs: { synth: { type: 'midi', port, programs: { 1: 5 } } },
  });
  const server = await startTutti([files.write('show.json', showWith('Tutti'))], midi.options);
  const opened = () => until(async () => (await server.get('/api/status')).outputs[0].state === 'open');
  await opened();
  for (const port of ['Blofeld', 'Tutti']) {
    await server.call('PUT', '/api/config', showWith(port));
    await opened();
  }
  const story = midi.entries().filter(({ client, bytes }) => !client && (!bytes || bytes[0] === 0xc0));
  expect(story).toEqual([
    { virtual: 'Tutti' },
    { bytes: [0xc0, 4], to: 'Tutti' },
    { destroyed: 'Tutti' },
    { opened: 'Blofeld' },
    { bytes: [0xc0, 4] },
    { virtual: 'Tutti' },
    { bytes: [0xc0, 4], to: 'Tutti' },
  ]);
});

test("an output does not connect to Tutti's own input, whatever that is called", async () => {
  const files = scratch();
  const midi = fakeMidiDriver(files, ['Tutti In']);
  const show = {
    version: 1,
    sources: { keys: { type: 'midi', port: 'Piece In', virtual: true } },
    outputs: { daw: { type: 'midi', virtual: false }, synth: { type: 'midi', port: 'piece' } },
  };
  const server = await startTutti([files.write('show.json', show)], midi.options);
  await until(() => midi.entries().some(({ listening }) => listening));
  midi.setPorts(['Tutti In', 'RtMidi Input Client:Piece In 128:0', 'Tutti Instruments', 'Piece 20:0']);
  const opened = () => midi.entries().flatMap(({ opened }) => opened ?? []);
  await until(() => opened().length === 2);
  expect(opened().sort()).toEqual(['Piece 20:0', 'Tutti Instruments']);
  expect(server.stderr).toContain('no port has "Tutti" in its name');
});
