import type { Seconds } from '../../../base/units.ts';
import { choosePort, type MidiSystem, nativeMidi, usesVirtualPort } from '../../../net/midi-system.ts';
import { OWN_MIDI_INPUT } from '../../../net/schema.ts';
import { MidiReader } from '../../formats/midi.ts';
import { INPUT, inputSample } from '../../input.ts';
import { type Connection, DeviceSource } from '../device.ts';
import type { SourceHost } from '../source.ts';
import type { MidiSourceConfig } from './midi-schema.ts';

const POLL_MS = 1000;
/** The driver's clock may run slower than the show's time by this fraction. */
const MAX_DRIFT = 0.002;
/** If a message appears to be older than this, its arrival time is used instead. */
const MAX_DELAY: Seconds = 0.1;

/** A musician's controller, or a sequencer's clock. */
export class MidiSource extends DeviceSource {
  protected readonly title: string;
  protected format = 'midi';
  private time: Seconds = -Infinity;

  constructor(
    name: string,
    private readonly config: MidiSourceConfig,
    host: SourceHost,
    private readonly system: () => Promise<MidiSystem> = nativeMidi,
  ) {
    super(name, host);
    this.title = `MIDI source "${name}"`;
  }

  protected async connect(lost: (what?: string) => void): Promise<Connection> {
    const { config, host } = this;
    const system = await this.system();
    const isVirtual = usesVirtualPort(config, OWN_MIDI_INPUT);
    const name = isVirtual ? config.port : choosePort(config.port, system.listInputs());
    const path = `${INPUT}${this.name.replace(/[/*{]/g, '_')}/`;
    const input = (leaf: string, value: number): void =>
      host.deliver(this, [inputSample(path + leaf, leaf === 'clock' ? this.time : host.now(), value)]);
    const reader = new MidiReader({ input, skip: (reason) => this.tally.skip(reason) }, config);
    const port = system.listen(name, isVirtual, (interval, message) => {
      this.updateMessageTime(interval);
      reader.read(message, interval);
    });
    const watch = setInterval(() => isVirtual || system.listInputs().includes(name) || lost(), POLL_MS);
    return {
      async close() {
        clearInterval(watch);
        reader.releaseHeld();
        port.close();
      },
    };
  }

  /** Uses the driver's timestamps, which stay accurate while the main thread is busy. */
  private updateMessageTime(interval: Seconds): void {
    const now = this.host.now();
    const timed = this.time + interval * (1 + MAX_DRIFT);
    this.time = timed <= now && now - timed < MAX_DELAY ? timed : now;
  }
}
