import { expect, test } from 'vitest';
import { MidiSource } from '../../../src/ingest/sources/hardware/midi.ts';
import { hosted } from '../../support/host.js';
import { until } from '../../support/processes.js';

async function plugged(keys) {
  const port = { names: ['Keystation 20:0'] };
  const system = async () => ({
    listInputs: () => port.names,
    listen: (_name, _virtual, hear) => Object.assign(port, { hear, close() {} }),
  });
  const { source, samples, log } = hosted(MidiSource, { type: 'midi', port: 'keyst', ...keys }, system);
  await until(() => source.status().state === 'running');
  const heard = () => samples.splice(0).map(({ sensor, extras }) => `${sensor.slice(9)} ${extras.input}`);
  const play = (...messages) => {
    for (const message of messages) port.hear(0, message);
    return heard();
  };
  return { port, source, samples, log, play, heard };
}

test('controllers, keys and programs of one channel are inputs, and bad bytes are counted', async () => {
  const { play, source } = await plugged({ channel: 2 });
  expect(
    play([0xb1, 7, 127], [0xb0, 7, 0], [0x91, 60, 127], [0x91, 60, 0], [0x81, 61, 64], [0xc1, 0], [0xe1, 0, 0]),
  ).toEqual(['cc/7 1', 'note/60 1', 'note/60 0', 'note/61 0', 'program 1']);
  expect(play([0x91, 62, 127], [0xb1, 123, 0])).toEqual(['note/62 1', 'note/62 0']);
  expect([play([], [7], [0xb1, 7], [0x91, 200, 1]), source.status().skipped]).toEqual([[], 4]);
});

test('the clock counts from Start or the song position, and not while the song is stopped', async () => {
  const { play } = await plugged();
  expect(play([0xf8], [0xfa], [0xf8], [0xf8])).toEqual(['clock 0', 'clock NaN', 'clock 0', `clock ${1 / 24}`]);
  expect(play([0xfc], [0xf8], [0xf2, 2, 1], [0xf8], [0xfb], [0xf8])).toEqual(['clock NaN', 'clock 32.5']);
  expect((await plugged({ clock: false })).play([0xfa], [0xf8])).toEqual([]);
});

test("pulses that arrive together after a stall keep the driver's spacing", async () => {
  const { port, samples } = await plugged();
  port.hear(0, [0xf8]);
  for (const end = performance.now() + 45; performance.now() < end; );
  for (let i = 0; i < 2; i++) port.hear(0.02, [0xf8]);
  expect(samples[2].time - samples[1].time).toBeCloseTo(0.02, 3);
});

test('an unplugged port releases its keys and pedals, keeps its faders, and is reopened', async () => {
  const { port, play, heard, source, log } = await plugged();
  play([0x90, 60, 127], [0xb0, 64, 127], [0xb0, 7, 127]);
  port.names = [];
  await until(() => log.warnings.length);
  expect(heard()).toEqual(['note/60 0', 'cc/64 0']);
  port.names = ['Keystation 24:0'];
  await until(() => source.status().state === 'running');
  expect(log.warnings).toEqual([expect.stringContaining('has gone')]);
});
