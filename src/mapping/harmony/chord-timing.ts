import { type Seconds, smoothing } from '../../base/units.ts';
import type { Beat } from '../beat.ts';

const BEATS_PER_BAR = 4;
/** No chord is shorter than this, unless a beat says so. */
const SHORTEST: Seconds = 2;
/** Dancing that never lets up is taken to end a phrase after this long. */
const LONGEST: Seconds = 8;
/** An energy below this is stillness. */
const STILL = 0.05;
/** A phrase has ended when the energy has fallen to this part of its peak. The part rises towards 1 with time. */
const EARLY_DIP = 0.45;
const ENERGY_SMOOTHING: Seconds = 0.25;

/** Decides when the next chord is due: after some bars where there is a sure beat, and otherwise when a phrase ends. */
export class ChordTiming {
  /** How long the dancers have moved during this chord. */
  private dancedFor: Seconds = 0;
  private energy = 0;
  private peakEnergy = 0;
  private lastBeats = Number.NaN;
  private age: Seconds = 0;

  constructor(private readonly beat: Beat) {}

  restart(): void {
    this.dancedFor = this.peakEnergy = this.age = 0;
  }

  /**
   * Call it once a frame. Returns whether the chord should change now.
   * @param energy The ensemble's.
   */
  update(step: Seconds, energy: number, bars: number): boolean {
    const { beat, lastBeats } = this;
    this.energy += smoothing(step, ENERGY_SMOOTHING) * ((energy || 0) - this.energy);
    this.peakEnergy = Math.max(this.peakEnergy, this.energy);
    const isMoving = this.energy > STILL;
    this.age += step;
    if (isMoving) this.dancedFor += step;
    // A chord changes in the frame in which a note on that beat starts, which is the frame nearest to it.
    const beats = beat.isSure ? beat.position + (step * beat.tempo) / 120 : Number.NaN;
    this.lastBeats = beats;
    if (Number.isNaN(beats) || !(isMoving || beat.followsMidiClock)) return this.hasPhraseEnded(isMoving);

    const length = bars * BEATS_PER_BAR;
    const beatsInChord = ((beat.followsMidiClock ? this.age : this.dancedFor) * beat.tempo) / 60;
    // A clock's position tells where its bars begin. The dancers' beat does not, so any beat may begin one.
    if (beat.followsMidiClock)
      return Math.floor(beats / length) !== Math.floor(lastBeats / length) && beatsInChord > length / 4;
    return Math.floor(beats) > Math.floor(lastBeats) && beatsInChord > length - 0.5;
  }

  private hasPhraseEnded(isMoving: boolean): boolean {
    const { dancedFor } = this;
    if (dancedFor < SHORTEST) return false;
    const dip = EARLY_DIP + ((1 - EARLY_DIP) * (dancedFor - SHORTEST)) / (LONGEST - SHORTEST);
    return !isMoving || this.energy <= dip * this.peakEnergy;
  }
}
