import { suggest, UserError } from '../base/problem.ts';
import type { Output } from '../mapping/outputs/output.ts';
import type { SentMessage } from '../protocol/index.ts';
import type { Show } from './show.ts';

const [TEST_NOTE, TEST_VELOCITY, TEST_MS] = [60, 96, 400];
const [SWEEP_MS, STEP_MS] = [3000, 50];
/** The General MIDI defaults that are not 0: volume, balance, pan, expression and the sound controllers. */
const CONTROLLER_DEFAULTS: Record<number, number> = { 7: 100, 8: 64, 10: 64, 11: 127, 71: 64, 72: 64, 73: 64, 74: 64 };
const WATCH_MS = 3000;
const MAX_ADDRESSES = 12;

/** Where a test is sent. A MIDI output uses the channel and the controller, and any other output uses the address. */
export interface TestTarget {
  output: string;
  channel: number;
  cc: number;
  address: string;
}

/** Helps to check that an output reaches its receiver: it sends a test message, sweeps one control, or lists what was sent. */
export class Soundcheck {
  private endSweep: (() => void) | undefined;
  private readonly watched = new WeakMap<
    Output,
    { latest: Map<string, SentMessage['value']>; timer: NodeJS.Timeout }
  >();

  constructor(private readonly show: Show) {
    const { cues } = show.engine.mapper;
    cues.onChange.add((change) => change === 'hold' && cues.isHeld && this.stop());
  }

  /** Plays middle C on a MIDI output, or sends 1 to the address on any other. */
  test({ output: name, channel, address }: TestTarget): void {
    const output = this.outputOf(name);
    const endNote = output.startNote?.(channel, TEST_NOTE, TEST_VELOCITY);
    if (endNote) setTimeout(endNote, TEST_MS);
    const outlet = output.outlet?.(address, 'event');
    outlet?.emit(1);
    outlet?.close();
  }

  /** Moves one control from end to end and back, while no mapping plays on its output. Resolves when it is over. */
  sweep({ output: name, channel, cc, address }: TestTarget): Promise<void> {
    const output = this.outputOf(name);
    const { mapper } = this.show.engine;
    this.stop();
    mapper.hush(name);
    const outlet = output.outlet?.(address, 'event');
    const controller = output.controller?.(channel, cc);
    // The controller is put back afterwards, because a volume that was left at 0 would silence the show.
    const original = controller && (controller.initialValue ?? CONTROLLER_DEFAULTS[cc] ?? 0) / 127;
    let step = 0;
    const send = (fraction: number): void => {
      outlet?.emit(fraction);
      controller?.send(Math.round(127 * fraction), this.show.realTime + (step * STEP_MS) / 1000);
    };
    return new Promise((resolve) => {
      const timer = setInterval(() => {
        const fraction = (step++ * STEP_MS) / SWEEP_MS;
        if (fraction > 1) this.stop();
        else send(1 - Math.abs(1 - 2 * fraction));
      }, STEP_MS);
      this.endSweep = () => {
        clearInterval(timer);
        step++;
        if (original !== undefined) send(original);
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

  /** The newest message to each address. The output is monitored only for as long as someone keeps asking. */
  latest(name: string): SentMessage[] {
    const output = this.outputOf(name);
    if (!output.watchMessages) return [];
    const latest = this.watched.get(output)?.latest ?? new Map<string, SentMessage['value']>();
    clearTimeout(this.watched.get(output)?.timer);
    const timer = setTimeout(() => {
      output.watchMessages?.(undefined);
      this.watched.delete(output);
    }, WATCH_MS).unref();
    this.watched.set(output, { latest, timer });
    output.watchMessages((address, value) => void latest.set(address, value));
    const all = [...latest].map(([address, value]) => ({ address, value }));
    // The oldest addresses are dropped to make room. They come back if they are still being sent.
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
