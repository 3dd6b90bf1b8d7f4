import { expect, test } from 'vitest';
import { Basestation } from '../../../src/ingest/sources/hardware/basestation.ts';
import { readFlash, writeFlash } from '../../../src/ingest/sources/hardware/flash.ts';
import { UsbSource } from '../../../src/ingest/sources/hardware/usb.ts';
import { fakeBasestation } from '../../support/basestation.js';
import { hosted } from '../../support/host.js';
import { until } from '../../support/processes.js';
import { onWindows } from '../../support/windows.js';

test('a basestation is waited for, polled, lit, found again, and left idle', async () => {
  const { state, bus } = fakeBasestation();
  state.plugged = false;
  const { source, samples, log } = hosted(UsbSource, { type: 'usb', leds: { 3: [4, 0, 1] } }, bus);
  await until(() => log.warnings.length);
  state.plugged = true;
  await until(() => samples.length > 10);
  expect(state.requests.slice(0, 2)).toEqual([
    [0xaf, 3, 1, 4, 0, 1],
    [0xaf, 0xff, 0, 0, 0, 0],
  ]);

  state.plugged = false;
  await until(() => source.status().state === 'waiting');
  samples.length = 0;
  state.plugged = true;
  await until(() => samples.length > 10);
  await source.stop();
  expect([state.step, state.breaches]).toEqual(['closed', []]);
  expect(log.warnings).toEqual([expect.stringContaining('no basestation'), expect.stringContaining('has gone')]);
});

test('flash is written until it is full, and read back at 1 kHz', async () => {
  const { state, bus } = fakeBasestation();
  const station = await Basestation.open(bus);
  const samples = [];
  await writeFlash(station);
  for await (const batch of readFlash(station)) samples.push(...batch);
  const again = readFlash(station, {}, 50);
  await expect(again.next().then(() => again.next())).rejects.toThrow('empty');
  await station.close();
  expect(samples.map(({ time }) => Math.round(time * 1000))).toEqual([...new Array(50).keys()]);
  expect(state.breaches).toEqual([]);
});

test("Windows' slow timers do not space the polls", async () => {
  const windows = onWindows();
  const { state, bus } = fakeBasestation();
  const { source } = hosted(UsbSource, { type: 'usb' }, bus);
  await windows.run(15);
  expect(state.requests.length).toBeGreaterThanOrEqual(3);
  await Promise.all([source.stop(), windows.run(20)]);
});

test('on Windows, the error for a basestation that cannot be opened names its driver', async () => {
  onWindows();
  const device = { vendorId: 0x10c4, productId: 0xea61, close: async () => {} };
  device.open = () => Promise.reject(new Error('NOT_SUPPORTED'));
  await expect(Basestation.open(async () => [device])).rejects.toThrow(/NOT_SUPPORTED.*WinUSB/);
});
