import { setTimeout as sleep } from 'node:timers/promises';
import type { Hertz } from '../../../base/units.ts';
import type { Decoder, DecoderSink } from '../../formats/format.ts';
import { nineAxesAt, wax9Reading } from '../../formats/wax/wax9.ts';
import { DPS_PER_COUNT, FACTORY_SETTINGS, G_PER_COUNT, type Settings } from '../../formats/wax/wax9-settings.ts';
import { type Connection, DeviceSource } from '../device.ts';
import type { BluetoothConfig } from '../schema.ts';
import type { SourceHost } from '../source.ts';
import { type Characteristic, type Peripheral, type Radio, radio } from './bluetooth-radio.ts';

const CHARACTERISTICS = { command: 0x01, data: 0x02, meta: 0x04, rate: 0x0a, accelRange: 0x0d, gyroRange: 0x10 };
const [STREAM, STOP] = [1, 5];
const STREAM_WITHIN_MS = 10_000;
/** A stream that stops while the connection is still up is restarted after this long. */
const SILENCE_MS = 750;

const uint16 = (value: number): Buffer => Buffer.of(value & 255, value >> 8);

/** Each chunk is one notification: a sample number and nine axes, or pressure, temperature and battery. */
function notifications(sink: DecoderSink, settings: Settings, rate: Hertz): Decoder {
  let housekeeping: number[] = [];
  return {
    end() {},
    write(chunk) {
      const bytes = Buffer.from(chunk);
      if (bytes.length === 8) housekeeping = [bytes.readUInt16LE(6), bytes.readInt16LE(4), bytes.readUInt32LE(0)];
      else if (bytes.length !== 20) sink.skip(`a notification of ${bytes.length} bytes`);
      else {
        const readings = [wax9Reading([...nineAxesAt(bytes, 2), ...housekeeping.splice(0)], settings)];
        sink.packet({ readings, sequence: bytes.readUInt16LE(0), sequenceWrap: 65536, clock: { rate }, pending: 0 });
      }
    },
  };
}

/** One WAX9 over Bluetooth LE. */
export class BluetoothSource extends DeviceSource {
  protected readonly title: string;
  protected format = 'wax9';

  constructor(
    name: string,
    private readonly config: BluetoothConfig,
    host: SourceHost,
    private readonly adapter: Radio = radio,
  ) {
    super(name, host);
    this.title = `Bluetooth device ${config.device} (source "${name}")`;
  }

  protected async connect(lost: (what: string) => void): Promise<Connection> {
    const wanted = this.config.device.toLowerCase();
    const peripheral = await this.adapter.claim(
      ({ address, advertisement }) =>
        address?.toLowerCase() === wanted || (advertisement.localName ?? '').toLowerCase().includes(wanted),
    );
    if (!peripheral) throw new Error('it is not in range. Switch it on, move it to wake it, and check its name');
    const hangUp = async (): Promise<void> => {
      await Promise.race([peripheral.disconnectAsync().catch(() => {}), sleep(300)]);
      this.adapter.release(peripheral);
    };
    // noble's calls never settle once the connection is lost.
    const gone = new Promise<never>((_, reject) => {
      const fail = (): void => reject(new Error('it stopped answering. Move it nearer'));
      setTimeout(fail, STREAM_WITHIN_MS).unref();
      peripheral.once('disconnect', () => {
        fail();
        lost('has gone. Check its battery and its range');
      });
    });
    try {
      const stop = await Promise.race([this.stream(peripheral), gone]);
      return { close: () => Promise.race([stop(), sleep(300)]).then(hangUp) };
    } catch (error) {
      await hangUp();
      throw error;
    }
  }

  /** Starts the stream, and returns a function that stops it. */
  private async stream(peripheral: Peripheral): Promise<() => Promise<void>> {
    const { characteristics } = await peripheral.discoverAllServicesAndCharacteristicsAsync();
    const find = (name: keyof typeof CHARACTERISTICS): Characteristic => {
      const uuid = `${CHARACTERISTICS[name].toString(16).padStart(8, '0')}0008a8bae311f48c90364d99`;
      const found = characteristics.find((characteristic) => characteristic.uuid === uuid);
      if (!found) throw new Error('it is not a WAX9. Check the name');
      return found;
    };
    const read = async (name: keyof typeof CHARACTERISTICS): Promise<number> =>
      (await find(name).readAsync()).readUInt16LE(0);
    const command = (code: number): Promise<void> => find('command').writeAsync(uint16(code), false);

    if (this.config.rate) await find('rate').writeAsync(uint16(this.config.rate), false);
    const rate = (await read('rate')) || 50;
    const gPerCount = G_PER_COUNT.get(await read('accelRange')) ?? FACTORY_SETTINGS.gPerCount;
    const dpsPerCount = DPS_PER_COUNT.get(await read('gyroRange')) ?? FACTORY_SETTINGS.dpsPerCount;
    const reader = this.newReader(
      { decoder: (sink) => notifications(sink, { gPerCount, dpsPerCount }, rate) },
      { name: peripheral.advertisement.localName, prefix: this.config.prefix },
    );
    let isSilent = false;
    const feeds = [find('data'), find('meta')];
    for (const feed of feeds) {
      feed.on('data', (bytes) => {
        if (this.read(reader, bytes)) isSilent = false;
      });
      await feed.subscribeAsync();
    }
    await command(STREAM);
    const watch = setInterval(
      () => {
        if (isSilent) command(STREAM).catch(() => {});
        isSilent = true;
      },
      Math.max(SILENCE_MS, 3000 / rate),
    );
    return async () => {
      clearInterval(watch);
      for (const feed of feeds) feed.removeAllListeners('data');
      await command(STOP).catch(() => {});
    };
  }
}
