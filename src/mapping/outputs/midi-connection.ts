import { Fault, type Log, messageOf } from '../../base/problem.ts';
import { keepTimersPrecise } from '../../base/timers.ts';
import type { Seconds } from '../../base/units.ts';
import {
  chooseOutputPort,
  type MidiSystem,
  nativeMidi,
  type OpenPort,
  usesVirtualPort,
} from '../../net/midi-system.ts';
import type { MidiPort } from './midi.ts';
import type { OutputStatus } from './output.ts';
import { type MidiConfig, OWN_MIDI_PORT } from './schema.ts';

const POLL_MS = 1000;

/** A real or virtual MIDI port. If it is missing or unplugged, it is opened as soon as it appears. */
export class MidiConnection implements MidiPort {
  private readonly fault: Fault;
  private readonly title: string;
  private readonly isVirtual: boolean;
  private connected: { name: string; port: OpenPort } | undefined;
  private onConnect = (): void => {};
  private timer: NodeJS.Timeout | undefined;
  private readonly delayed = new Map<NodeJS.Timeout, number[]>();
  private closed = false;

  constructor(
    name: string,
    private readonly config: Pick<MidiConfig, 'virtual'> & { port: string },
    log: Log,
    private readonly speed: () => number,
    private readonly system: () => Promise<MidiSystem> = nativeMidi,
  ) {
    this.fault = new Fault(log);
    this.title = `MIDI output "${name}"`;
    this.isVirtual = usesVirtualPort(config, OWN_MIDI_PORT);
  }

  open(onConnect: () => void): Promise<void> {
    this.onConnect = onConnect;
    return this.poll();
  }

  send(message: number[], delay?: Seconds): boolean {
    // Clock pulses are timed individually. Sending them at frame boundaries would add jitter.
    if (delay !== undefined) {
      if (this.connected) keepTimersPrecise();
      const timer = setTimeout(
        () => this.delayed.delete(timer) && this.transmit(message),
        (1000 * delay) / this.speed(),
      );
      this.delayed.set(timer, message);
      return this.connected !== undefined;
    }
    // Waiting pulses go before a Stop. Dropping them would leave the sequencer behind the beat when it continues.
    if (message.length === 1) {
      for (const pulse of this.delayed.values()) this.transmit(pulse);
      this.delayed.clear();
    }
    return this.transmit(message);
  }

  private transmit(message: number[]): boolean {
    try {
      this.connected?.port.send(message);
    } catch (error) {
      this.disconnect(`sending failed (${messageOf(error)}). Check the cable`);
    }
    return this.connected !== undefined;
  }

  status(): Omit<OutputStatus, 'sent'> {
    const { connected, config, fault } = this;
    return { state: connected ? 'open' : 'waiting', target: connected?.name ?? config.port, problem: fault.message };
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    this.disconnect();
  }

  private async poll(): Promise<void> {
    try {
      const system = await this.system();
      if (!this.closed) this.connectIfNeeded(system);
    } catch (error) {
      this.disconnect(messageOf(error));
    }
    if (!this.closed) this.timer = setTimeout(() => this.poll(), POLL_MS);
  }

  private connectIfNeeded(system: MidiSystem): void {
    if (this.connected && (this.isVirtual || system.list().includes(this.connected.name))) return;
    const name = this.isVirtual ? this.config.port : chooseOutputPort(this.config.port, system.list());
    this.disconnect();
    this.connected = { name, port: system.open(name, this.isVirtual) };
    this.fault.clear(`${this.title} plays on ${this.isVirtual ? 'the virtual port ' : ''}"${name}".`);
    this.onConnect();
  }

  private disconnect(reason?: string): void {
    const { connected } = this;
    this.connected = undefined;
    try {
      connected?.port.close();
    } catch {
      // The port has gone already.
    }
    if (reason && !this.closed)
      this.fault.raise(`${this.title} is waiting: ${reason}. Tutti keeps trying, and the rest runs.`);
  }
}
