import { expect, onTestFinished, test } from 'vitest';
import { LiveConfig } from '../../src/config/live.ts';
import { ShowController } from '../../src/show/controller.ts';
import { restorePerformance } from '../../src/show/resume.ts';
import { snapshotOf } from '../../src/show/state.ts';
import { until } from '../support/processes.js';
import { recordingLog, scratch } from '../support/scratch.js';

const synth = { type: 'midi', port: false };
const harmony = { chords: ['C', 'F', 'G'], advance: { from: '/input/next' } };
const textOf = (keys) => JSON.stringify({ version: 1, outputs: { synth }, harmony, ...keys });

async function open(keys) {
  const [log, sent] = [recordingLog(), []];
  const live = LiveConfig.open(textOf(keys), undefined, log);
  const controller = await ShowController.open(live, (config) => config, log);
  const { show } = controller;
  onTestFinished(() => Promise.all([show.stop(), controller.audio.close()]));
  show.outputs.onMidi = (_, bytes) => sent.push(bytes);
  const openAnother = (next) => live.apply(LiveConfig.open(textOf(next), undefined, log).loaded, true);
  return { controller, show, sent, openAnother, ...show.engine.mapper, harmony: show.engine.mapper.context.harmony };
}

test('a take begins on the first chord each time that it plays, as its export does', async () => {
  const rows = ['time,ax,ay,az', ...Array.from({ length: 50 }, (_, n) => `${n / 100},0,0,1`)];
  const files = [scratch().write('take.csv', rows.join('\n'))];
  const { show, harmony } = await open({ sources: { take: { type: 'replay', files, loop: true } } });
  await show.start();
  for (let pass = 0; pass < 2; pass++) {
    harmony.advance();
    expect(harmony.chord.name).toBe('F');
    await until(() => harmony.chord.name === 'C');
  }
});

test('another show begins on its first chord, and has its programs even if its output is the same', async () => {
  const outputs = { synth: { ...synth, programs: { 2: 41 } } };
  const { show, harmony, openAnother } = await open({ outputs });
  harmony.advance();
  openAnother({ outputs });
  expect([harmony.chord.name, show.outputs.byName.get('synth').state()]).toEqual(['C', [[0xc1, 40]]]);
});

test("another show's notes are heard on a channel that the last show's strings had silenced", async () => {
  const { show, sent, openAnother } = await open({ mappings: [{ instrument: 'strings', output: 'synth' }] });
  const expression = () => sent.findLast(([status, cc]) => status === 0xb0 && cc === 11)?.[2];
  await show.start();
  show.keepFramesRunning(true);
  await until(() => expression() === 0);
  openAnother({ mappings: [{ from: '/input/pad', to: { output: 'synth', note: 60 } }] });
  const { frames } = show.counters;
  await until(() => show.counters.frames > frames + 1);
  show.input('pad', 1);
  await until(() => sent.some(([status]) => status === 0x90));
  expect(expression()).toBe(127);
});

test('the chord, and the messages of a scene that was reached during a hold, outlast a crash', async () => {
  const scenes = { a: [], b: { send: [{ output: 'synth', program: 7 }] } };
  const before = await open({ scenes });
  before.harmony.advance();
  before.cues.hold(true);
  before.cues.go();
  const after = await open({ scenes });
  restorePerformance(after.controller, (await snapshotOf(before.controller)).head);
  expect([after.harmony.chord.name, after.sent]).toEqual(['F', []]);
  after.cues.hold(false);
  expect(after.sent).toEqual([[0xc0, 6]]);
});

test('an instrument that is being tried is not exported, and ends when the show is locked', async () => {
  const { controller, show } = await open({});
  for (let n = 0; n < 150; n++) {
    const swing = Math.sin(n / 5);
    show.engine.push({ sensor: 'ana', time: n / 100, values: [2 * swing, 0, 1, 300 * swing, 0, 0] });
  }
  expect(controller.audition.start({ instrument: 'drums', output: 'synth', alone: true }).playedBy).toBe('dancers');
  expect(controller.configToExport.mappings).toEqual([]);
  await controller.run({ type: 'lock', on: true });
  expect([controller.audition.report, show.config.mappings]).toEqual([null, []]);
});
