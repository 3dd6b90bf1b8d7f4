import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { FORMATS } from '../../../src/ingest/formats/registry.ts';
import { SerialSource } from '../../../src/ingest/sources/hardware/serial.ts';
import { raiseControlLines } from '../../../src/ingest/sources/hardware/serial-line.ts';
import { outgoingPath, portsInSysfs } from '../../../src/ingest/sources/hardware/serial-ports.ts';
import { hosted } from '../../support/host.js';
import { wax3Packet, wax9Packet } from '../../support/packets.js';
import { launch, MAIN, plugPty, transmit, tutti, until } from '../../support/processes.js';
import { scratch } from '../../support/scratch.js';

const LIVE = ['wax3', 'wax9', 'anyshake', 'sensemble'].flatMap((name) =>
  Object.keys(FORMATS[name].simulators).map((mode) => [name, mode]),
);

test.for(LIVE)('%s (%s) is recognised and read on a real port', async ([name, mode], context) => {
  const path = scratch().path('tty');
  const pty = await plugPty(context, path);
  const { source, samples } = hosted(SerialSource, { type: 'serial', path });
  await until(() => source.status().state === 'running');
  const sent = [];
  for (const transmission of FORMATS[name].simulators[mode]([() => [0.5, -0.25, 1, 0, 0, 0]], seeded(1))) {
    if (transmission.time > 2) break;
    sent.push(transmission);
  }
  await transmit(pty, sent);
  await until(() => samples.length > 120);
  expect(samples.at(-1).values.slice(0, 3)).toEqual([0.5, -0.25, 1].map((g) => expect.closeTo(g, 2)));
  expect(source.status()).toMatchObject({ format: name, skipped: 0 });
});

test('a receiver matched by its serial number is found under a new path', async (context) => {
  const files = scratch();
  const port = { path: files.path('ACM0'), usb: '04d8:000a', serialNumber: 'B' };
  const ports = async () => [{ path: files.path('other'), usb: '04d8:000a', serialNumber: 'A' }, port];
  const first = await plugPty(context, port.path);
  const keys = { type: 'serial', usb: '04D8:000A', serialNumber: 'B', format: 'wax3', init: 'CHANNEL=20\r\n' };
  const { samples } = hosted(SerialSource, keys, ports);
  await until(() => first.heard());
  await first.unplug();
  port.path = files.path('ACM1');
  const second = await plugPty(context, port.path);
  expect(await until(() => second.heard())).toBe('CHANNEL=20\r\n');
  second.write(wax3Packet({ samples: [[0, 0, 1]] }));
  expect((await until(() => samples[0])).sensor).toBe('7');
});

test('a WAX9 that falls silent behind an open port is started again', async (context) => {
  const path = scratch().path('tty');
  const pty = await plugPty(context, path);
  const { samples } = hosted(SerialSource, { type: 'serial', path, format: 'wax9' });
  await until(() => pty.heard());
  pty.write(wax9Packet({ number: 500 }));
  await until(() => pty.heard().split('STREAM').length > 2);
  for (const number of [1, 2, 3]) pty.write(wax9Packet({ number }));
  await until(() => samples.length > 1);
  expect(samples[1].time - samples[0].time).toBeGreaterThan(0.5);
});

test("without udevadm, Linux's own list gives the USB ids", () => {
  const files = scratch();
  for (const folder of ['usb/1-1/1-1:1.0', 'tty/ttyACM0', 'tty/tty1'])
    mkdirSync(files.path(folder), { recursive: true });
  symlinkSync(files.path('usb/1-1/1-1:1.0'), files.path('tty/ttyACM0/device'));
  for (const [name, text] of Object.entries({ idVendor: '04d8', idProduct: '000a', serial: 'B' }))
    files.write(`usb/1-1/${name}`, `${text}\n`);
  expect(portsInSysfs(files.path('tty'))).toEqual([{ path: '/dev/ttyACM0', usb: '04d8:000a', serialNumber: 'B' }]);
});

async function setUp(context, flags, answer) {
  const path = scratch().path('tty');
  const pty = await plugPty(context, path);
  const commands = [];
  const timer = setInterval(() => {
    for (const command of pty.heard().split('\r\n').slice(0, -1).filter(Boolean).slice(commands.length)) {
      commands.push(command);
      pty.write(`${answer(command)}\r\n`);
    }
  }, 10);
  onTestFinished(() => clearInterval(timer));
  const run = launch(process.execPath, [MAIN, 'devices', path, ...flags]);
  const [status] = await run.exited;
  clearInterval(timer);
  return { status, commands, stderr: run.stderr };
}

test.for([
  [
    'ID=WAX-t,1,1,9',
    ['--rate', 100, '--range', 8, '--channel', 20, '--id', 7],
    ['ID', 'RATE=74', 'CHANNEL=20', 'DEVICE=7'],
    /^$/,
  ],
  ['ID=WAX-r,1,1,0', ['--rate', 100, '--range', 8], ['ID'], /receiver/],
  ['ID=WAX-t,1,1,9', ['--rate', 60, '--range', 8], ['ID'], /Choose from: 12.5, 25/],
  ['WAX9, HW: 1.0', ['--rate', 200, '--range', 4], ['ID', 'SETTINGS', 'RATE X 1 200', 'RATE A 1 200 4'], /^$/],
])('tutti devices, with %s and %j', async ([identity, flags, commands, stderr], context) => {
  const answer = (command) => (/^(ID|SETTINGS)$/.test(command) ? identity : command);
  expect(await setUp(context, flags, answer)).toMatchObject({ commands, stderr: expect.stringMatching(stderr) });
});

test('tutti devices lists what it can, whatever this computer lacks', () => {
  const { status, stdout } = tutti(['devices']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Serial ports\n.*USB devices\n.*MIDI outputs\n/s)]);
});

test('on macOS a port is offered under its name for outgoing connections', () => {
  expect(outgoingPath('/dev/tty.usbmodem1101', 'darwin')).toBe('/dev/cu.usbmodem1101');
  expect(outgoingPath('/dev/ttyACM0', 'linux')).toBe('/dev/ttyACM0');
});

test('RTS is raised on Windows, where opening a port leaves it low', () => {
  const calls = [];
  for (const platform of ['win32', 'linux'])
    raiseControlLines({ set: (lines) => calls.push([platform, lines]) }, platform);
  expect(calls).toEqual([['win32', { rts: true, dtr: true }]]);
});
