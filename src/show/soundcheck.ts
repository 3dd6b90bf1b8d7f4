import { suggest, UserError } from '../base/problem.ts';
import type { SentMessage } from '../base/protocol-files.ts';
import { MidiOutput } from '../mapping/outputs/midi.ts';
import type { AddressedOutput, Output } from '../mapping/outputs/output.ts';
import { Publisher } from '../mapping/outputs/publisher.ts';
import type { Show } from './show.ts';

const [TEST_NOTE, TEST_VELOCITY, TEST_MS] = [60, 96, 400];
const [SWEEP_MS, STEP_MS] = [3000, 50];
/** Where General MIDI has the controllers that do not rest at 0: volume, balance, pan, expression and the sound's. */
const RESTS: Record<number, number> = { 7: 100, 8: 64, 10: 64, 11: 127, 71: 64, 72: 64, 73: 64, 74: 64 };
const WATCH_MS = 3000;
const MAX_ADDRESSES = 12;

/** A MIDI output takes a channel and a controller, and any other an address. */
export interface Probe {
  output: string;
  channel: number;
  cc: number;
  address: string;
}

/** Shows whether an output reaches its receiver: by a test message, a control swept alone, and what it has just sent. */
export class Soundcheck {
  private endSweep: (() => void) | undefined;
  private readonly watched = new WeakMap<
    Output,
    { latest: Map<string, SentMessage['value']>; timer: NodeJS.Timeout }
  >();

  constructor(private readonly show: Show) {}

  /** Middle C, or 1 to the address. */
  test({ output: name, channel, address }: Probe): void {
    const output = this.outputOf(name);
    if (output instanceof MidiOutput) {
      const voice = output.noteOn(channel, TEST_NOTE, TEST_VELOCITY);
      setTimeout(() => output.noteOff(voice), TEST_MS);
      return;
    }
    const outlet = (output as AddressedOutput).outlet(address, 'event');
    outlet.emit(1);
    outlet.close();
  }

  /** Moves one control from end to end and back, while no mapping plays on its output. Resolves when it is over. */
  sweep({ output: name, channel, cc, address }: Probe): Promise<void> {
    const output = this.outputOf(name);
    const { mapper } = this.show.engine;
    this.stop();
    mapper.hush(name);
    const outlet = output instanceof MidiOutput ? undefined : (output as AddressedOutput).outlet(address, 'event');
    const isOwn = ([status, control]: number[]): boolean => status === 0xb0 + channel - 1 && control === cc;
    // Left at the bottom, a volume would silence the show.
    const rest = output instanceof MidiOutput ? (output.state().find(isOwn)?.[2] ?? RESTS[cc] ?? 0) / 127 : undefined;
    let step = 0;
    const send = (share: number): void => {
      outlet?.emit(share);
      if (!(output instanceof MidiOutput)) return;
      output.control(channel, cc, Math.round(127 * share));
      // With no sensors there are no frames to carry it.
      output.flush(this.show.realTime + (step * STEP_MS) / 1000);
    };
    return new Promise((resolve) => {
      const timer = setInterval(() => {
        const share = (step++ * STEP_MS) / SWEEP_MS;
        if (share > 1) this.stop();
        else send(1 - Math.abs(1 - 2 * share));
      }, STEP_MS);
      this.endSweep = () => {
        clearInterval(timer);
        step++;
        if (rest !== undefined) send(rest);
        outlet?.close();
        mapper.hush(undefined);
        resolve();
      };
    });
  }

  stop(): void {
    this.endSweep?.();
    this.endSweep = undefined;
  }

  /** The output is listened to only for as long as someone keeps asking. */
  latest(name: string): SentMessage[] {
    const output = this.outputOf(name);
    if (!(output instanceof Publisher)) return [];
    const latest = this.watched.get(output)?.latest ?? new Map<string, SentMessage['value']>();
    clearTimeout(this.watched.get(output)?.timer);
    const timer = setTimeout(() => {
      output.tap = undefined;
      this.watched.delete(output);
    }, WATCH_MS).unref();
    this.watched.set(output, { latest, timer });
    output.tap = (address, value) => void latest.set(address, value);
    const all = [...latest].map(([address, value]) => ({ address, value }));
    // Those that were first heard longest ago make room, and come back if they are still being sent.
    for (const { address } of all.slice(0, -MAX_ADDRESSES)) latest.delete(address);
    return all.slice(-MAX_ADDRESSES).sort((a, b) => a.address.localeCompare(b.address));
  }

  private outputOf(name: string): Output {
    const { byName } = this.show.outputs;
    const output = byName.get(name);
    if (!output) throw new UserError(`There is no output "${name}". ${suggest(name, [...byName.keys()])}`.trim());
    return output;
  }
}
