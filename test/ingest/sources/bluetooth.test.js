import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { BluetoothSource } from '../../../src/ingest/sources/hardware/bluetooth.ts';
import { Radio } from '../../../src/ingest/sources/hardware/bluetooth-radio.ts';
import { hosted } from '../../support/host.js';
import { until } from '../../support/processes.js';

/** A WAX9 at 4 g that streams only once it is connected, subscribed to and commanded. */
function fakeWax9(localName) {
  const device = Object.assign(new EventEmitter(), { advertisement: { localName }, commands: [], connected: false });
  const values = { '0a': 50, '0d': 4, 10: 500 };
  let [timer, n] = [undefined, 0];
  const notify = (id, bytes) => characteristics[id].subscribed && characteristics[id].emit('data', bytes);
  const characteristic = (id) =>
    Object.assign(new EventEmitter(), {
      uuid: `000000${id}0008a8bae311f48c90364d99`,
      readAsync: async () => Buffer.of(values[id] & 255, values[id] >> 8),
      async subscribeAsync() {
        this.subscribed = device.connected;
      },
      async writeAsync(bytes) {
        if (!device.connected || bytes.length !== 2) throw new Error('not allowed');
        values[id] = bytes.readUInt16LE();
        if (id !== '01') return;
        device.commands.push(values[id]);
        clearInterval(timer);
        if (values[id] !== 1) return;
        notify('04', Buffer.from('a0860100cd00320f', 'hex'));
        timer = setInterval(
          () => notify('02', Buffer.from(Int16Array.of(n++, 8192, 0, 0, 1000, 0, 0, 1, 2, 30).buffer)),
          1000 / values['0a'],
        );
      },
    });
  const characteristics = Object.fromEntries(
    ['01', '02', '04', '0a', '0d', '10'].map((id) => [id, characteristic(id)]),
  );
  return Object.assign(device, {
    values,
    discoverAllServicesAndCharacteristicsAsync: async () => ({ characteristics: Object.values(characteristics) }),
    async disconnectAsync() {
      clearInterval(timer);
      device.connected = false;
      for (const each of Object.values(characteristics)) each.subscribed = false;
      device.emit('disconnect');
    },
  });
}

/** As noble 2.8 on Linux: one attempt to connect at a time, which waits until it succeeds or is cancelled. */
function radioWith(...devices) {
  const queue = [];
  const next = () => {
    while (queue[0] && !queue[0].device.hasGone) {
      queue[0].device.connected = true;
      queue.shift().resolve();
    }
  };
  for (const device of devices) {
    device.connectAsync = () =>
      new Promise((resolve, reject) => {
        device.hasGone = device.goesAway;
        queue.push({ device, resolve, reject });
        next();
      });
    device.cancelConnect = () => {
      const at = queue.findIndex((entry) => entry.device === device);
      if (at >= 0) queue.splice(at, 1)[0].reject(new Error('connection canceled!'));
      next();
    };
  }
  const exit = () => {};
  const noble = Object.assign(new EventEmitter(), {
    async waitForPoweredOnAsync() {
      if (!noble.hasStarted) process.on('SIGINT', exit);
      noble.hasStarted = true;
    },
    startScanningAsync: async () =>
      devices.map((device) => device.connected || device.hasGone || noble.emit('discover', device)),
    stopScanningAsync: async () => {},
  });
  return new Radio(async () => noble, 50);
}

test('a WAX9 streams in its own ranges, is found again, and is stopped', async () => {
  const device = fakeWax9('WAX9-AB12');
  const { source, samples } = hosted(
    BluetoothSource,
    { type: 'bluetooth', device: 'ab12', rate: 100 },
    radioWith(fakeWax9('Lamp'), device),
  );
  await until(() => samples.length > 5);
  expect(samples[0]).toMatchObject({
    sensor: 'WAX9-AB12',
    values: [1, 0, 0, 17.5, 0, 0],
    extras: { mz: -3, battery: 3.89, temperature: 20.5, pressure: 100000 },
  });
  await device.disconnectAsync();
  samples.length = 0;
  await until(() => samples.length > 5);
  await source.stop();
  expect([device.values['0a'], device.commands.at(-1), device.connected]).toEqual([100, 5, false]);
});

test('two sources that name no device take one each', async () => {
  const radio = radioWith(fakeWax9('WAX9-1'), fakeWax9('WAX9-2'));
  const both = [1, 2].map(() => hosted(BluetoothSource, { type: 'bluetooth' }, radio));
  await until(() => both.every(({ samples }) => samples.length));
  expect(both.map(({ samples }) => samples[0].sensor)).toEqual(['WAX9-1', 'WAX9-2']);
});

test('an adapter that is off causes one warning', async () => {
  const radio = new Radio(async () => ({ waitForPoweredOnAsync: () => Promise.reject(new Error('timeout')) }));
  const { log } = hosted(BluetoothSource, { type: 'bluetooth' }, radio);
  expect(await until(() => log.warnings[0])).toContain('Bluetooth is off');
});

test('one that goes away as it is being connected does not block the others', async () => {
  const radio = radioWith(Object.assign(fakeWax9('WAX9-1'), { goesAway: true }), fakeWax9('WAX9-2'));
  const [gone, other] = ['-1', '-2'].map((device) => hosted(BluetoothSource, { type: 'bluetooth', device }, radio));
  await until(() => other.samples.length);
  expect(gone.log.warnings[0]).toContain('did not answer');
});

test('noble does not take over Ctrl-C', async () => {
  const listeners = process.listeners('SIGINT');
  const { samples } = hosted(BluetoothSource, { type: 'bluetooth' }, radioWith(fakeWax9('WAX9-1')));
  await until(() => samples.length);
  expect(process.listeners('SIGINT')).toEqual(listeners);
});
