import { connect, getContext, type InputNode, immediate } from 'tone';
import type { Seconds } from '../../../base/units.ts';
import type { Patch } from './patches.ts';

/** Events are scheduled this far ahead, so that the audio thread receives them in time. */
const LOOKAHEAD: Seconds = 0.01;
/** An envelope segment is practically complete after this many time constants. */
const SETTLED = 4;

/**
 * Returns the earliest time for a sound's next event. Messages arrive in bursts, so events are spaced out to keep their
 * order.
 */
export function nextEventTime(sound: { at: Seconds }): Seconds {
  sound.at = Math.max(immediate() + LOOKAHEAD, sound.at + 0.002);
  return sound.at;
}

interface Automated {
  setTargetAtTime(value: number, time: Seconds, timeConstant: Seconds): unknown;
  cancelScheduledValues(time: Seconds): unknown;
}

export function glide(param: Automated, value: number, timeConstant: Seconds, time = immediate() + LOOKAHEAD): void {
  param.setTargetAtTime(value, time, timeConstant);
  // This cancels nothing, but prevents a leak: Tone's audio wrapper frees past events only when it is called while a
  // future event is pending.
  param.cancelScheduledValues(time + 1);
}

const hertzOf = (note: number): number => 440 * 2 ** ((note - 69) / 12);

/**
 * Plays one note at a time on an oscillator that never stops. Tone's own synths create an oscillator for each note and
 * never free it.
 */
export class Voice {
  note = 0;
  state: 'held' | 'pedalled' | 'released' = 'released';
  /** The time of its latest event. */
  at: Seconds = 0;
  private readonly oscillator = getContext().createOscillator();
  private readonly amplifier = getContext().createGain();
  private patch: Patch | undefined;

  constructor(output: InputNode) {
    this.amplifier.gain.value = 0;
    this.oscillator.connect(this.amplifier);
    connect(this.amplifier, output);
    this.oscillator.start();
  }

  get isSilent(): boolean {
    return this.state === 'released' && this.at + 1.5 * (this.patch?.envelope.release ?? 0) < immediate();
  }

  /** @param drop A drum's pitch falls by this ratio as it is struck. */
  start(patch: Patch, note: number, level: number, drop = 1): void {
    const { oscillator, amplifier } = this;
    const { attack, decay, sustain } = patch.envelope;
    const sines = [0, ...patch.partials];
    if (patch !== this.patch)
      oscillator.setPeriodicWave(
        getContext().createPeriodicWave(
          sines.map(() => 0),
          sines,
        ),
      );
    Object.assign(this, { patch, note, state: 'held' });
    const time = nextEventTime(this);
    oscillator.frequency.setValueAtTime(drop * hertzOf(note), time);
    glide(oscillator.frequency, hertzOf(note), 0.015, time);
    amplifier.gain.cancelScheduledValues(time).setTargetAtTime(level, time, attack / SETTLED);
    amplifier.gain.setTargetAtTime(level * sustain, time + attack, decay / SETTLED);
  }

  release(): void {
    const time = nextEventTime(this);
    this.state = 'released';
    this.amplifier.gain
      .cancelScheduledValues(time)
      .setTargetAtTime(0, time, (this.patch?.envelope.release ?? 0) / SETTLED);
  }

  bend(cents: number): void {
    glide(this.oscillator.detune, cents, 0.01);
  }

  dispose(): void {
    this.oscillator.stop();
    this.amplifier.disconnect();
  }
}
