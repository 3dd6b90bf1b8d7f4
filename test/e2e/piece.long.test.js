import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { examplePath } from '../../src/config/examples.ts';
import { percentile, shareOf } from '../support/movement.js';
import { needProgram, needShared } from '../support/needs.js';
import { tutti } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SOUND_FONT = '/usr/share/sounds/sf2/TimGM6mb.sf2';
const [VIOLINS, FLUTE, GUITAR, BASS] = [0, 1, 2, 3];

function render(files, take, show = 'sensemble') {
  const path = files.path('out.mid');
  const run = tutti(['analyze', take, '--config', examplePath(show), '--midi', path, '--select', '/ensemble/level']);
  expect(run.status, run.stderr).toBe(0);
  const events = parseMidi(readFileSync(path)).tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event) => {
      tick += event.deltaTime;
      return { ...event, time: tick / 1000 };
    });
  });
  const of = (type) => events.filter((event) => event.type === type);
  expect(of('noteOff')).toHaveLength(of('noteOn').length);
  const notes = (channel, from = 0, to = Infinity) =>
    of('noteOn').filter((note) => note.channel === channel && note.time >= from && note.time < to);
  return { path, bytes: readFileSync(path), of, notes };
}

const simulated = (files, ...flags) => files.write('take.csv', tutti(['simulate', ...flags]).stdout);

test("the thesis's piece is silent in the stillness, has solo voices in the solos and high dense violins in the unison", (context) => {
  const files = scratch();
  const { path, notes, of } = render(files, simulated(files));
  expect(of('programChange').map(({ programNumber }) => programNumber)).toEqual([40, 73, 24, 38]);
  expect(Math.min(...of('noteOn').map(({ time }) => time))).toBeGreaterThan(4.8);
  for (const [i, voice] of [FLUTE, GUITAR, FLUTE, GUITAR, FLUTE].entries()) {
    const [from, to] = [4.8 * (i + 1) + 1.5, 4.8 * (i + 2)];
    expect([notes(voice, from, to).length > 5, notes(FLUTE + GUITAR - voice, from, to).length]).toEqual([true, 0]);
  }
  expect([...notes(FLUTE, 31), ...notes(GUITAR, 31)]).toEqual([]);
  const [solos, unison, canon] = [
    [6, 28],
    [31, 40],
    [44, 53],
  ].map((span) => notes(VIOLINS, ...span).map(({ noteNumber }) => noteNumber));
  expect(unison.length).toBeGreaterThan(Math.max(200, 10 * solos.length, 1.5 * canon.length));
  expect(percentile(unison, 0.5)).toBeGreaterThan(percentile(canon, 0.5) + 10);
  // A texture, not two held pitches.
  for (const pitches of [unison, canon]) {
    expect(new Set(pitches).size).toBeGreaterThan(8);
    for (const pitch of new Set(pitches)) expect(shareOf(pitches, (each) => each === pitch)).toBeLessThan(0.3);
  }
  expect(new Set(notes(BASS).map(({ noteNumber }) => noteNumber))).toEqual(new Set([31, 32, 36, 38]));

  if (!existsSync(SOUND_FONT)) context.skip('timgm6mb-soundfont is not installed');
  const raw = files.path('out.raw');
  spawnSync(needProgram(context, 'fluidsynth'), [
    '-ni',
    '-r',
    22050,
    '-T',
    'raw',
    '-O',
    'float',
    '-F',
    raw,
    SOUND_FONT,
    path,
  ]);
  const sound = new Float32Array(Uint8Array.from(readFileSync(raw)).buffer);
  const loudness = (from, to) =>
    Math.sqrt(sound.subarray(44100 * from, 44100 * to).reduce((sum, x) => sum + x * x, 0) / (44100 * (to - from)));
  expect(loudness(0, 4.5)).toBeLessThan(1e-5);
  for (const span of [
    [6, 9],
    [11, 14],
    [31, 40],
  ])
    expect(loudness(...span)).toBeGreaterThan(1e-3);
});

test('a duet plays all four voices, with the same bytes every time', () => {
  const files = scratch();
  const take = simulated(files, '--dancers', 2);
  const { bytes, notes } = render(files, take);
  expect([VIOLINS, FLUTE, GUITAR, BASS].map((voice) => notes(voice).length > 5)).toEqual([true, true, true, true]);
  expect(render(files, take).bytes.equals(bytes)).toBe(true);
});

test('it plays from a real salsa', (context) => {
  const { notes } = render(scratch(), needShared(context, 'data/dance/salsa-01.csv'));
  expect(Math.min(notes(VIOLINS).length, notes(BASS).length)).toBeGreaterThan(5);
});

test.for([
  ['starter', 0],
  ['two-phones', 0],
  ['dawn', 0],
  ['street', 9],
  ['night', 1],
  ['drums', 9],
  ['clock', 9],
])('the show "%s" plays', ([show, channel]) => {
  const files = scratch();
  expect(render(files, simulated(files, '--dancers', 2, '--seconds', 40), show).notes(channel).length).toBeGreaterThan(
    10,
  );
});

test('init writes a starter that is valid, and never overwrites', () => {
  const { folder: cwd, path } = scratch();
  expect([tutti(['init'], { cwd }).status, tutti(['check', 'show.json'], { cwd }).status]).toEqual([0, 0]);
  expect(existsSync(path(readFileSync(path('show.json'), 'utf8').match(/"\$schema": "(.*)"/)[1]))).toBe(true);
  expect(tutti(['init'], { cwd })).toMatchObject({ status: 1, stderr: expect.stringMatching(/exists already/) });
});
