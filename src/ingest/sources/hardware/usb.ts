import { sensemble } from '../../formats/sensemble/blocks.ts';
import { type Connection, DeviceSource } from '../device.ts';
import type { UsbConfig } from '../schema.ts';
import type { SourceHost } from '../source.ts';
import { Basestation, betweenPolls, type Led, nativeUsb, type UsbBus } from './basestation.ts';

/** The radio has no acknowledgements and nodes may be switched on late, so the colours are resent periodically. */
const LED_EVERY = 20;

/** Sensemble nodes, through their basestation. */
export class UsbSource extends DeviceSource {
  protected readonly title: string;
  protected format = 'sensemble';

  constructor(
    name: string,
    private readonly config: UsbConfig,
    host: SourceHost,
    private readonly bus: UsbBus = nativeUsb,
  ) {
    super(name, host);
    this.title = `Sensemble basestation (source "${name}")`;
  }

  protected async connect(lost: () => void): Promise<Connection> {
    const station = await Basestation.open(this.bus, this.config.serialNumber);
    const reader = this.newReader(sensemble, this.config);
    const leds = Object.entries(this.config.leds ?? {}).map(
      ([node, colour]): Led => ({ node: node === 'all' ? undefined : Number(node), colour }),
    );
    let isOpen = true;
    const poll = async (): Promise<void> => {
      for (let n = 0; isOpen; n++) {
        const bytes = await station.poll(
          'sample',
          n % LED_EVERY === 0 ? leds[(n / LED_EVERY) % leds.length] : undefined,
        );
        if (isOpen) this.read(reader, bytes);
        await betweenPolls();
      }
    };
    const polling = poll().catch(() => lost());
    return {
      async close() {
        isOpen = false;
        await polling;
        await station.close();
      },
    };
  }
}
