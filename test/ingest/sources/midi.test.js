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
    play([0xb1, 7, 127], [0xb0, 7, 0], [0x91, 60, 127], [0x91, 60, 0], [0x81, 61, 64], [0xc1, 0], [0xe0, 0, 0]),
  ).toEqual(['cc/7 1', 'note/60 1', 'note/60 0', 'note/61 0', 'program 1']);
  expect(play([0x91, 62, 127], [0xb1, 123, 0])).toEqual(['note/62 1', 'note/62 0']);
  expect([play([], [7], [0xb1, 7], [0x91, 200, 1]), source.status().skipped]).toEqual([[], 4]);
});

test('pitch bend and both kinds of aftertouch are inputs, which return to rest with their key or their port', async () => {
  const { play, port, log, heard } = await plugged();
  expect(play([0xe0, 127, 127], [0xe0, 0, 64], [0xe0, 0, 0])).toEqual(['bend 1', 'bend 0', 'bend -1']);
  expect(play([0xd0, 127], [0xa0, 60, 127], [0x80, 60, 0])).toEqual([
    'pressure 1',
    'aftertouch/60 1',
    'note/60 0',
    'aftertouch/60 0',
  ]);
  port.names = [];
  await until(() => log.warnings.length);
  expect(heard()).toEqual(['bend 0', 'pressure 0']);
});

test('a 14-bit controller is one input, and a controller from 32 to 63 that comes alone is its own', async () => {
  const { play, port, heard } = await plugged();
  expect(play([0xb0, 1, 64], [0xb0, 33, 5], [0xb0, 33, 6]).slice(1)).toEqual(
    [8197, 8198].map((n) => `cc/1 ${n / 16383}`),
  );
  expect(play([0xb0, 34, 127], [0xb1, 33, 127])).toEqual(['cc/34 1', 'cc/33 1']);
  port.hear(0, [0xb0, 2, 0]);
  port.hear(0.3, [0xb0, 34, 0]);
  expect(heard()).toEqual(['cc/2 0', 'cc/34 0']);
  expect((await plugged({ bits: 7 })).play([0xb0, 1, 0], [0xb0, 33, 127])).toEqual(['cc/1 0', 'cc/33 1']);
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
