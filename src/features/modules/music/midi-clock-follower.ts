import type { Seconds } from '../../../base/units.ts';

const PULSES = 24;
/** The line is fitted to two beats, which evens out a cable's jitter, and is trusted from a few pulses on. */
const WINDOW = 2 * PULSES;
const FEWEST = 4;
/** This many pulses in a row, all this far to one side of the line, mean another tempo. */
const MAX_OUTLIERS = 4;
const TOLERANCE: Seconds = 0.005;
/** Longer than between two pulses at 10 beats a minute. */
const SILENCE: Seconds = 0.3;

/** Follows a MIDI clock: a line through its latest pulses gives the tempo, and the position at any time. */
export class MidiClockFollower {
  private readonly times = new Float64Array(WINDOW);
  private pulses = 0;
  /** How many of the latest pulses the line goes through. */
  private fitted = 0;
  private outliers = 0;
  private source = '';
  private lastPulseTime: Seconds = -Infinity;
  /** The newest pulse's position in beats, and its time on the line. */
  private position = Number.NaN;
  private anchor: Seconds = 0;
  /** Between pulses. It is kept after a stop, so that the first beat after it has a tempo. */
  private period: Seconds = Number.NaN;

  /** @param position Of a pulse, in beats; NaN when the clock stops. Of several clocks, the first is followed. */
  addPulse(source: string, position: number, time: Seconds): void {
    const isRunning = time - this.lastPulseTime <= SILENCE;
    if (isRunning && source !== this.source) return;
    this.source = source;
    this.lastPulseTime = Number.isFinite(position) ? time : -Infinity;
    this.position = Math.round(position * PULSES) / PULSES;
    const error = time - this.anchor - this.period;
    const side = Math.abs(error) > TOLERANCE ? Math.sign(error) : 0;
    this.outliers = side === Math.sign(this.outliers) ? this.outliers + side : side;
    if (!isRunning) this.fitted = this.outliers = 0;
    if (Math.abs(this.outliers) >= MAX_OUTLIERS) {
      this.fitted = MAX_OUTLIERS;
      this.outliers = 0;
    }
    this.times[this.pulses++ % WINDOW] = time;
    this.fitted = Math.min(this.fitted + 1, WINDOW, this.pulses);
    if (this.fitted >= FEWEST) this.fit(time);
    else this.anchor = time;
  }

  /** NaN while no clock runs. */
  tempoAt(time: Seconds): number {
    return time - this.lastPulseTime <= SILENCE ? 60 / PULSES / this.period : Number.NaN;
  }

  /** In beats. At the very first pulses, which give no tempo yet, it is theirs. */
  positionAt(time: Seconds): number {
    if (time - this.lastPulseTime > SILENCE) return Number.NaN;
    return this.position + ((time - this.anchor) / this.period / PULSES || 0);
  }

  private fit(newest: Seconds): void {
    const { fitted: count, times, pulses } = this;
    const middle = (count - 1) / 2;
    let sum = 0;
    let moment = 0;
    for (let age = 0; age < count; age++) {
      const since = newest - times[(pulses - 1 - age) % WINDOW];
      sum += since;
      moment += since * (age - middle);
    }
    const period = (12 * moment) / (count * (count * count - 1));
    // Pulses that arrived in one burst give no tempo.
    if (period > 0.002) this.period = period;
    this.anchor = period > 0.002 ? newest - sum / count + period * middle : newest;
  }
}
