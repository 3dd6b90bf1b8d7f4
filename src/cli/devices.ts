import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UserError } from '../base/problem.ts';
import { tableHeader, tableRow } from '../ingest/formats/table/writer.ts';
import { BASESTATION, Basestation, type Led, nativeUsb } from '../ingest/sources/hardware/basestation.ts';
import { readFlash, writeFlash } from '../ingest/sources/hardware/flash.ts';
import { listPorts } from '../ingest/sources/hardware/serial-ports.ts';
import { setUpWax, type WaxSettings } from '../ingest/sources/hardware/wax-setup.ts';
import { nativeMidi } from '../net/midi-system.ts';
import { WAX3_USB } from '../show/device-list.ts';
import { log, print, printable } from './terminal.ts';

export interface DevicesOptions extends WaxSettings {
  serial?: string;
  format?: 'wax3' | 'wax9';
  led?: Led;
  flash?: 'write' | 'read';
  accelRange?: number;
  gyroRange?: number;
}

const hex = (id: number): string => id.toString(16).padStart(4, '0');
const joinColumns = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join('  ');

const DEVICE_LISTS: Record<string, () => Promise<string[]>> = {
  'Serial ports': async () =>
    (await listPorts()).map(({ path, usb, serialNumber, maker }) =>
      joinColumns(
        path,
        usb && `"usb": "${usb}"`,
        serialNumber && `"serialNumber": "${serialNumber}"`,
        maker,
        usb === WAX3_USB && '(perhaps a WAX3)',
      ),
    ),
  'USB devices': async () =>
    (await nativeUsb()).map(({ vendorId, productId, productName }) => {
      const isBasestation = vendorId === BASESTATION.vendorId && productId === BASESTATION.productId;
      return joinColumns(
        `${hex(vendorId)}:${hex(productId)}`,
        productName,
        isBasestation && '(a Sensemble basestation: --usb)',
      );
    }),
  'MIDI outputs': async () => (await nativeMidi()).list(),
  'MIDI inputs': async () => (await nativeMidi()).listInputs(),
};

async function printDevices(): Promise<void> {
  for (const [title, find] of Object.entries(DEVICE_LISTS)) {
    const lines = await find().catch((error: unknown) => [`none: ${messageOf(error)}.`]);
    await print(printable(`${title}\n${(lines.length > 0 ? lines : ['none']).map((line) => `  ${line}\n`).join('')}`));
  }
}

async function useBasestation({ led, flash, accelRange, gyroRange }: DevicesOptions): Promise<void> {
  if (flash === 'read' && process.stdout.isTTY)
    throw new UserError(
      'The nodes erase their memory once it is read. Save it to a file: tutti devices --flash read > take.csv',
    );
  const station = await Basestation.open(nativeUsb).catch((error: unknown) => {
    throw new UserError(`Sensemble: ${messageOf(error)}.`);
  });
  process.once('SIGINT', () => void station.close().then(() => process.exit(130)));
  try {
    // The radio does not acknowledge commands, so the colour is sent for several cycles.
    for (let i = 0; led && i < 10; i++) await Promise.all([station.poll('sample', led), sleep(10)]);
    if (flash === 'write') {
      log.info('The nodes are logging at 1 kHz, for about six seconds.');
      await writeFlash(station);
      log.info('Their memory is full. Fetch it with: tutti devices --flash read > take.csv');
    } else if (flash === 'read') {
      const nodes = Object.fromEntries(Array.from({ length: 25 }, (_, i) => [i + 1, { accelRange, gyroRange }]));
      await print(tableHeader());
      for await (const batch of readFlash(station, { nodes }))
        await print(batch.map((sample) => tableRow(sample)).join(''));
    }
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`The basestation stopped answering (${messageOf(error)}). Check its cable.`);
  } finally {
    await station.close();
  }
}

export async function devices(port: string | undefined, options: DevicesOptions): Promise<void> {
  const { serial = port, rate, range, channel, id } = options;
  if (serial !== undefined) await print(`${(await setUpWax(serial, options, options.format)).join('\n')}\n`);
  else if ((rate ?? range ?? channel ?? id) !== undefined)
    throw new UserError('Name the serial port of the WAX to configure, as in: tutti devices /dev/ttyACM0 --channel 15');
  else if (options.led || options.flash) await useBasestation(options);
  else await printDevices();
}
