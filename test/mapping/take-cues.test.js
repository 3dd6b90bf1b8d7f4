import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { cueSample } from '../../src/ingest/cue-rows.ts';
import { Recorder } from '../../src/ingest/files/recorder.ts';
import { readTake } from '../../src/ingest/files/take.ts';
import { inputSample } from '../../src/ingest/input.ts';
import { configOf, gesture, samplesOf } from '../support/movement.js';
import { recordingLog, scratch } from '../support/scratch.js';

const PEDAL = { from: '/input/pedal', to: { command: 'go' } };
const engineOf = (names = ['a', 'b', 'c']) =>
  new Engine(configOf({ mappings: [PEDAL], scenes: Object.fromEntries(names.map((name) => [name, []])) }));
const press = (time) => [inputSample('/input/pedal', time, 1), inputSample('/input/pedal', time + 0.1, 0)];
const play = (engine, ...samples) => {
  for (const sample of samples.flat()) engine.push(sample);
  return engine.mapper.scene;
};

test('scenes of any name are found again in the recorded file', async () => {
  const long = 'x'.repeat(63);
  const names = [
    '007',
    'a,"b";c',
    'act 1/input/2',
    ' padded ',
    'two\nlines',
    '終わり 💃',
    '=1+1',
    `${long}a`,
    `${long}b`,
  ];
  const recorder = await Recorder.open(scratch().path('take.csv'), recordingLog());
  for (const sample of samplesOf({ ana: gesture(1) }, names.length)) recorder.push(sample);
  for (const [i, scene] of names.entries()) recorder.push(cueSample({ scene }, i + 0.5, false));
  await recorder.stop();
  const [engine, played] = [engineOf(['first', ...names]), []];
  engine.mapper.cues.play('first');
  engine.mapper.cues.onChange.add(() => played.push(engine.mapper.scene));
  for await (const batch of readTake([recorder.path])) play(engine, batch);
  expect(played).toEqual(names);
});

test('a recorded pedal gives its cue only in a take that has no cues of its own', () => {
  const withCues = [cueSample({ scene: 'a' }, 0, true), press(1), cueSample({ scene: 'b' }, 1.2, false), press(2)];
  expect([play(engineOf(), press(1), press(2)), play(engineOf(), ...withCues)]).toEqual(['c', 'b']);
});

test('a scene that the show does not have is skipped and named once', () => {
  const [engine, unknown] = [engineOf(), []];
  engine.mapper.cueRouter.onUnknownScene = (name) => unknown.push(name);
  const rows = ['b', 'gone', 'gone'].map((scene, i) => cueSample({ scene }, i, true));
  expect([play(engine, rows), unknown]).toEqual(['b', ['gone']]);
});

test("a take never releases the operator's hold, and the operator's release overrides the take's", () => {
  const engine = engineOf();
  const { cues, cueRouter } = engine.mapper;
  let time = 0;
  const heldAfter = (...rows) =>
    play(
      engine,
      rows.map((isHeld) => cueSample({ isHeld }, time++, false)),
    ) && cues.isHeld;
  cueRouter.fromOperator({ type: 'hold', on: true });
  expect(heldAfter(true, false, true)).toBe(true);
  cueRouter.fromOperator({ type: 'hold', on: false });
  expect(heldAfter(true)).toBe(false);
  cueRouter.follow(true);
  expect([heldAfter(true), heldAfter(false)]).toEqual([true, false]);
});
