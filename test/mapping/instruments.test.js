import { parseMidi } from 'midi-file';
import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../src/config/parse.ts';
import { simulatedSamples, simulateEnsemble } from '../../src/ingest/simulation/ensemble.ts';
import { convertToMappings, entriesOf } from '../../src/mapping/entries.ts';
import { MidiFile } from '../../src/mapping/outputs/midi-file.ts';
import { DRUM_KITS, programOf, SOUNDS } from '../../src/mapping/sounds.ts';
import { mappingsByEntry, reportOf } from '../../src/show/monitor.ts';
import { perform } from '../support/band.js';
import { recordingMidi, sounding } from '../support/midi.js';
import { configOf } from '../support/movement.js';
import { rig } from '../support/rig.js';
import { recordingLog } from '../support/scratch.js';

const NAMES = ['drums', 'bass', 'piano', 'harp', 'strings', 'melody', 'chord', 'echo', 'solo', 'bell'];
const outputs = { synth: { type: 'midi' } };
const harmony = { key: 'D dorian', chords: ['Dm', 'G', 'Am', 'C'] };
const entry = (instrument, keys) => ({ instrument, output: 'synth', ...keys });
const [ACCENT, ENERGY] = ['/dancer/ana/accent', '/ensemble/energy'];
const BUSY = { [ENERGY]: 0.8, '/dancer/ana/energy': 0.8, '/dancer/ben/energy': 0.8 };
const ofKind = (kind, bytes) => bytes.filter(([status]) => status >> 4 === kind);

/** Stillness until 4.8 s, and then solos, unison and a canon, with one phone each. */
const DANCE = [...simulatedSamples(simulateEnsemble({ dancers: 3 }), 56)]
  .flat()
  .filter(({ sensor }) => sensor.endsWith('rightArm'));

describe('the whole band', () => {
  const written = { harmony, mappings: NAMES.map((name) => entry(name)) };
  const { notes, messages, accents, chords } = perform(written, DANCE);
  const notesOf = (name) => notes.filter((note) => note.name === name);

  test.for(NAMES)('has a %s that plays', (name) => expect(notesOf(name).length).toBeGreaterThan(0));

  test('is silent in stillness, keeps to the key, goes through the chords, and ends every note', () => {
    expect(notes[0].time).toBeGreaterThan(4.8);
    const pitchClasses = new Set(notes.filter(({ channel }) => channel !== 10).map(({ pitch }) => pitch % 12));
    expect(pitchClasses).toEqual(new Set([0, 2, 4, 5, 7, 9, 11]));
    expect(chords.slice(0, 5).map(({ chord }) => chord)).toEqual([...harmony.chords, 'Dm']);
    expect(sounding(messages.map(({ message }) => message))).toEqual([]);
  });

  test.for(['drums', 'bass', 'piano', 'melody', 'solo'])('has a %s whose notes begin at accents', (name) => {
    const isAtAccent = (note) => accents.some(({ time }) => note.time - time > -0.011 && note.time - time < 0.06);
    expect(notesOf(name).filter((note) => !isAtAccent(note))).toEqual([]);
  });

  test('sends exactly the same after any of it is converted to mappings', () => {
    const config = configOf({ outputs, ...written });
    const converting = (isConverted) =>
      written.mappings.flatMap((each, i) => (isConverted(i) ? convertToMappings(config, ['mappings', i]) : each));
    for (const mappings of [converting(() => true), converting((i) => i % 2 === 0)])
      expect(perform({ harmony, mappings: JSON.parse(JSON.stringify(mappings)) }, DANCE).messages).toEqual(messages);
  });
});

test.for(['midi', 'audio', 'osc', 'ws'])('on an output of type %s, every instrument is valid mappings', (type) => {
  const signal = { from: '/input/fader' };
  const settings = { dancers: ['ana', 'ben'], volume: signal, density: signal, pan: signal, when: signal };
  const show = { version: 1, outputs: { synth: { type, ...(type === 'osc' && { port: 9 }) } }, styles: { sway: [] } };
  for (const keys of [{}, settings]) {
    const config = parseConfig({ ...show, mappings: [...NAMES, 'crossfade'].map((name) => entry(name, keys)) });
    const log = recordingLog();
    parseConfig({ ...show, mappings: entriesOf(config).map((each) => each.config) }, log);
    expect(log.warnings).toEqual([]);
  }
});

test('by OSC, each has its addresses', () => {
  const mappings = [...NAMES, 'crossfade'].map((name) => entry(name));
  const config = configOf({ outputs: { synth: { type: 'osc', port: 9 } }, styles: { sway: [] }, mappings });
  const addresses = entriesOf(config).flatMap(({ config: { to } }) =>
    [to.address ?? [], to.velocityAddress ?? []].flat(),
  );
  expect([...new Set(addresses)].join(' ')).toBe(
    '/drums/{dancer}/hit /bass/pitch /bass/hit /piano/{dancer}/note /harp/{dancer}/note /strings/note /strings/swell ' +
      '/melody/{dancer}/note /chord/note /chord/swell /echo/{dancer}/note /solo/{dancer}/note /bell/{dancer}/pitch ' +
      '/bell/{dancer}/hit /style_sway/hit /style_sway/swell',
  );
});

test('to addresses, a pitch comes before its hit', () => {
  const { play, hit, emitted } = rig([entry('bass', { output: 'web' })], { harmony });
  play(BUSY);
  hit(ACCENT);
  expect(emitted.map(([path, value]) => [path, Math.round(value)])).toEqual([
    ['/bass/pitch', 38],
    ['/bass/hit', 1],
  ]);
});

describe("an instrument's settings", () => {
  const firstNote = (keys, features) => {
    const { play, hit, bytes } = rig([entry('piano', keys)], { harmony });
    play({ ...BUSY, ...features });
    hit(ACCENT, 0.6);
    return bytes;
  };

  test('are sent before its first note', () => {
    const bytes = firstNote({ sound: 'marimba', volume: 0.5, pan: 1, channel: 3 });
    expect(bytes.slice(0, -1)).toEqual([
      [0xc2, 12],
      [0xb2, 7, 64],
      [0xb2, 10, 127],
    ]);
    expect(bytes.at(-1)[0]).toBe(0x92);
  });

  test('move it by octaves', () => expect(firstNote({ octave: -2 }).at(-1)[1]).toBe(firstNote({}).at(-1)[1] - 24));

  test.for([
    { volume: 0 },
    { density: 0 },
    { mute: true },
    { dancers: ['ben'] },
    { when: { from: ENERGY, below: 0.5 } },
  ])('%j silence it', (keys) => expect(ofKind(9, firstNote(keys))).toEqual([]));

  test('follow a signal', () =>
    expect(firstNote({ volume: { from: '/dancer/ben/level' } }, { '/dancer/ben/level': 0.25 })).toContainEqual([
      0xb0, 7, 32,
    ]));

  test('change without ending a note', () => {
    const band = (keys) => [entry('strings', { ...keys, density: 0.5 }), entry('piano', keys)];
    const { play, hit, load, bytes } = rig(band({}), { harmony });
    play(BUSY, 50);
    hit(ACCENT);
    const before = sounding(bytes);
    const sent = [...load({ harmony, mappings: band({ volume: 0.3, pan: 0.9, density: 0.9 }) }), ...play({}, 5)];
    expect(before.length).toBeGreaterThan(3);
    expect([ofKind(8, sent), ofKind(9, sent)]).toEqual([[], []]);
    expect(sent).toEqual(
      expect.arrayContaining([
        [0xb0, 7, 38],
        [0xb1, 7, 38],
      ]),
    );
  });

  test("let a signal set a held chord's voices, down to none and back", () => {
    const { play, bytes } = rig([entry('strings', { density: { from: '/dancer/ben/level' } })], { harmony });
    const voicesAt = (level) => play({ ...BUSY, '/dancer/ben/level': level }, 60) && sounding(bytes).length;
    expect([0.5, 1, 0, 0.25].map(voicesAt)).toEqual([3, 5, 0, 2]);
  });

  test('do not leave a synthesizer silent when its port closes', async () => {
    const { play, mapper, bytes } = rig([entry('strings')]);
    play({ [ENERGY]: 0 }, 5);
    await mapper.mappings[0].output.close();
    expect(bytes.filter(([, control]) => control === 11).map(([, , value]) => value)).toEqual([0, 127]);
  });

  test('give a held chord another voice or another sound at once', () => {
    const { play, load, bytes } = rig([entry('strings')], { harmony });
    play(BUSY, 50);
    const edit = (keys) => [...load({ harmony, mappings: [entry('strings', keys)] }), ...play()];
    edit({ density: 0.75 });
    expect(sounding(bytes)).toHaveLength(4);
    const sent = edit({ density: 0.75, sound: 'Choir Aahs' });
    expect([ofKind(0xc, sent), ofKind(9, sent).length, sounding(bytes).length]).toEqual([[[0xc0, 52]], 4, 4]);
  });
});

describe('channels', () => {
  const channelsOf = (keys, log) =>
    entriesOf(parseConfig({ version: 1, outputs, ...keys }, log)).map(({ config }) => config.to.channel);
  const pianos = (count) => Array.from({ length: count }, () => entry('piano'));

  test("avoid those of mappings, of the output's programs and of earlier scenes", () => {
    const raw = { from: ACCENT, to: { output: 'synth', note: 60 } };
    const keys = { outputs: { synth: { type: 'midi', programs: { 3: 5 } } }, mappings: pianos(1) };
    const scenes = { a: pianos(2), b: [raw, ...pianos(1)], c: pianos(1) };
    expect(channelsOf({ ...keys, scenes })).toEqual([2, 4, 5, undefined, 6, 7]);
  });

  test('suffice for any number of scenes, and the sixteenth in one scene shares with a warning', () => {
    const log = recordingLog();
    const channels = channelsOf({ scenes: { a: pianos(15), b: pianos(15) } }, log);
    expect([new Set(channels.slice(15)).size, channels.includes(10), log.warnings]).toEqual([15, false, []]);
    expect(channelsOf({ mappings: pianos(16) }, log)).toHaveLength(16);
    expect(log.warnings).toEqual([expect.stringMatching(/^mappings\[15\]: all 15 melodic channels/)]);
  });

  test('lose what an earlier scene left on them', () => {
    const raw = { from: ACCENT, to: { output: 'synth', note: 60 } };
    const scenes = { a: [entry('strings', { channel: 1 })], b: [raw] };
    const { play, hit, mapper } = rig([], { scenes });
    play({ [ENERGY]: 0.2 }, 50);
    mapper.setScene('b');
    play();
    expect(hit(ACCENT)).toEqual([
      [0xc0, 0],
      [0xb0, 7, 100],
      [0xb0, 10, 64],
      [0xb0, 11, 127],
      [0x90, 60, 127],
    ]);
  });
});

test('an instrument is one report, and is muted as one', () => {
  const { mapper, play, hit } = rig([entry('drums'), entry('piano')], { harmony: { advance: { from: ACCENT } } });
  play(BUSY);
  hit('/dancer/ana/accentDirection', 0.9);
  hit(ACCENT, 0.6);
  mapper.setSwitch('mute', true, 'drums');
  const reports = mappingsByEntry(mapper.mappings).map(reportOf);
  expect(reports.map(({ id, mute }) => [id, mute])).toEqual([
    ['mappings/0', true],
    ['mappings/1', false],
  ]);
  expect(reports[0].instances.map(({ fired }) => fired)).toEqual([1, 0]);
  expect(mapper.mappings.filter(({ id, isPlaying }) => id === 'mappings/0' && isPlaying)).toEqual([]);
});

test.for([
  ['a firm landing', [0.8, 0.1, 0.7, 0.5], 36],
  ['a firm step', [0.8, 0.4, 0.7, 0], 36],
  ['a firm hit across', [0.8, 0.4, 0.7, 1], 38],
  ['a swing of the arm', [0.8, 0.4, 0.2, 1], 47],
  ['a swing of the leg', [0.8, 0.4, 0.2, 0], 43],
  ['a light tap', [0.3, 0.2, 0.7, 1], 42],
  ['a light swell', [0.3, 0.2, 0.2, 1], 51],
  ['a throw upwards', [0.8, 0.9, 0.7, 1], 46],
])('drums play %s, %j, on key %i', ([, [strength, ...kind], key]) => {
  const { play, hit } = rig([entry('drums')]);
  play(BUSY);
  for (const [i, name] of ['Direction', 'Sharpness', 'Height'].entries()) hit(ACCENT + name, kind[i]);
  expect(ofKind(9, hit(ACCENT, strength)).map(([status, pitch]) => [status, pitch])).toEqual([[0x99, key]]);
});

test('a MIDI file has the markers, and a track for each instrument that has used a channel', () => {
  let now = 0;
  const file = new MidiFile(() => now);
  const { output, port } = recordingMidi();
  Object.assign(port, file.portFor('synth'));
  for (const name of ['piano', 'Flöte']) {
    output.channels.prepareForNote(1, { name, program: 74, volume: 1, pan: Number.NaN, expression: Number.NaN });
    output.noteOff(output.noteOn(1, 60, 100));
    now++;
  }
  const [conductor, ...tracks] = parseMidi(file.bytes([{ time: 1.5, name: 'lift' }])).tracks;
  expect(conductor[1]).toMatchObject({ type: 'marker', text: 'lift', deltaTime: 1500 });
  expect(tracks.map(([{ text }]) => Buffer.from(text, 'latin1').toString())).toEqual(['piano', 'Flöte']);
  for (const track of tracks)
    expect(track.map(({ type }) => type).join()).toBe('trackName,programChange,controller,noteOn,noteOff,endOfTrack');
});

test('the sounds have their General MIDI numbers', () => {
  expect(new Set([...SOUNDS, ...DRUM_KITS].map(({ name }) => name)).size).toBe(128 + DRUM_KITS.length);
  expect(['Marimba', 'violin', 'Flute', 'pad 2 warm', 'Gunshot'].map(programOf)).toEqual([13, 41, 74, 90, 128]);
});

test.for([
  [entry('paino'), /instrument: .*Did you mean "piano"/],
  [entry('Piano'), /instrument: .*Did you mean "piano"/],
  [{ instrument: 'piano' }, /output: is missing/],
  [{ instrumnet: 'piano', output: 'synth' }, /instrumnet: unknown key\. Did you mean "instrument"/],
  [entry('piano', { output: 'synht' }), /mappings\[0\]\.output: there is no output "synht"/],
  [entry('piano', { sound: 'Marimbba' }), /sound: there is no sound "Marimbba"\. Did you mean "Marimba"/],
  [entry('piano', { sound: 'Strings' }), /Did you mean "String Ensemble 1"/],
  [entry('piano', { sound: 'Harp' }), /Did you mean "Orchestral Harp"/],
  [entry('piano', { sound: 'Electric Paino 2' }), /Did you mean "Electric Piano 2"/],
  [entry('piano', { sound: 129 }), /sound: expected at most 128/],
  [entry('piano', { sound: 'Jazz Kit' }), /is a drum kit/],
  [entry('drums', { sound: 'Violin' }), /drums play a kit.*Jazz Kit/],
  [entry('piano', { volume: 70 }), /volume: expected at most 1/],
  [entry('piano', { volum: 1 }), /volum: unknown key\. Did you mean "volume"/],
  [entry('piano', { density: { from: '/dancer/*/level' } }), /density\.from: .*matches several/],
])('%j is refused with the fix', ([instrument, message]) =>
  expect(() => configOf({ outputs, mappings: [instrument] })).toThrow(message),
);
