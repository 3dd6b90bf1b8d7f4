import type { Seconds, Slot } from '../base/units.ts';
import type { Layout } from '../features/core/layout.ts';

/** The dancers' beat becomes sure when `/ensemble/pulse` rises above the first, and stays so down to the second. */
const [SURE_ABOVE, UNSURE_BELOW] = [0.6, 0.45];
/** A change of position by more than this many beats, beyond what the tempo explains, is a jump. */
const SMALLEST_JUMP = 0.2;

/** The beat that notes and chords keep to: an incoming MIDI clock's if there is one, and otherwise the dancers'. */
export class Beat {
  /** NaN when there is no beat. */
  tempo = Number.NaN;
  /** In beats. */
  position = Number.NaN;
  /** How many beats the position has jumped since the previous frame, as when a song loops. */
  jump = 0;
  followsMidiClock = false;
  isSure = false;
  dancersTempo = Number.NaN;
  /** The dancers' beats since their tempo appeared, with the phase as the fraction. */
  dancersPosition = Number.NaN;
  private positionAtFrame = Number.NaN;
  private slots: Record<'tempo' | 'phase' | 'pulse' | 'clockTempo' | 'clockPosition', Slot>;

  constructor(layout: Layout) {
    this.slots = Beat.slotsIn(layout);
  }

  private static slotsIn(layout: Layout): Beat['slots'] {
    const slotOf = (path: string): Slot => layout.find(path)?.slot ?? -1;
    return {
      tempo: slotOf('/ensemble/tempo'),
      phase: slotOf('/ensemble/phase'),
      pulse: slotOf('/ensemble/pulse'),
      clockTempo: slotOf('/music/tempo'),
      clockPosition: slotOf('/music/position'),
    };
  }

  bind(layout: Layout): void {
    this.slots = Beat.slotsIn(layout);
  }

  beginFrame(step: Seconds, values: Float64Array): void {
    const { slots } = this;
    const phase = values[slots.phase] ?? Number.NaN;
    this.dancersTempo = values[slots.tempo] ?? Number.NaN;
    this.dancersPosition = Number.isNaN(this.dancersTempo)
      ? Number.NaN
      : phase + (Math.round(this.dancersPosition - phase) || 0);
    this.readPosition(values);
    const isPulseSure = values[slots.pulse] > (this.isSure ? UNSURE_BELOW : SURE_ABOVE);
    this.isSure = this.followsMidiClock || (isPulseSure && this.tempo > 0);
    const jump = this.position - this.positionAtFrame - (step * this.tempo) / 60;
    this.jump = Math.abs(jump) > SMALLEST_JUMP ? jump : 0;
    this.positionAtFrame = this.position;
  }

  /** A MIDI clock's beat is sent before the frame that it belongs to, so its position is read at events too. */
  readPosition(values: Float64Array): void {
    const { clockTempo, clockPosition } = this.slots;
    this.followsMidiClock = values[clockTempo] > 0;
    this.tempo = this.followsMidiClock ? values[clockTempo] : this.dancersTempo;
    this.position = this.followsMidiClock ? values[clockPosition] : this.dancersPosition;
  }

  /** 1 on a sure beat, falling to 0 a quarter of a beat away. It is 0 when the beat is not sure. */
  get nearness(): number {
    return this.isSure ? Math.max(0, 1 - 4 * Math.abs(this.position - Math.round(this.position))) : 0;
  }
}
