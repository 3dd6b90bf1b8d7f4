import { clamp, INSTANT, type Seconds } from '../../base/units.ts';
import { PATTERNS } from '../patterns/index.ts';
import type { Pattern, PatternRequest } from '../patterns/pattern.ts';
import { inMidiRange, pitchOf } from '../pitch.ts';
import { type MappingConfig, PARAMETERS } from '../schema.ts';
import { followChordChange, harmonyFollowedBy } from './chord-change.ts';
import { NoteQueue, type SoundingNote } from './note-queue.ts';
import type { NoteSink } from './note-sink.ts';
import { Route, type RouteScope } from './route.ts';

const DEFAULT_VELOCITY = 96;
const DEFAULT_VOICES = 16;
const DEFAULT_STEP_MS = 150;
const EVENT_MS = 100;
/** A trigger this soon after a division of the beat plays at once, instead of waiting for the next division. */
export const LATE_TOLERANCE: Seconds = 0.05;
/** With `spread`, further instances share these many registers. */
const MAX_REGISTERS = 4;
/** Each note of a pattern after the first has this part of the velocity of the one before, unless they are held. */
const FOLLOWING_VELOCITY = 0.88;

/** A signal changes the number of a held chord's voices at most this often. */
const COUNT_INTERVAL: Seconds = 0.5;

/** Notes, chords, phrases and patterns. */
export class NoteRoute extends Route {
  override readonly fadesOut = true;
  private readonly queue: NoteQueue;
  private readonly pattern: Pattern | undefined;
  private readonly follows = harmonyFollowedBy(this.config);
  private harmonyChangeCount = this.context.harmony.changeCount;
  /** The `count` that the pattern was last given. */
  private count = Number.NaN;
  private countChangedAt: Seconds = -Infinity;

  /** @param notes The sounding notes of all the mapping's instances. */
  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly sink: NoteSink,
    notes: Set<SoundingNote>,
  ) {
    super(config, scope, config.to.note === true ? PARAMETERS.note : PARAMETERS.velocity);
    const { pattern, spread, voices = DEFAULT_VOICES } = config.to;
    this.queue = new NoteQueue(this.context, sink, notes, voices);
    this.pattern = pattern && PATTERNS[pattern](spread ? Number(scope.names.index) - 1 : 0);
    this.signals.push(...sink.signals);
  }

  override bind(): void {
    super.bind();
    this.sink.bind();
  }

  /** Held notes start again if they should now have another sound or pitch. All others go on. */
  override retune(config: MappingConfig): void {
    const [before, after] = [this.config.to, config.to];
    super.retune(config);
    this.sink.retune(config);
    const hasChanged = (['sound', 'transpose', 'channel'] as const).some((key) => before[key] !== after[key]);
    const isHolding = this.queue.sounding.some(({ length }) => length === Infinity);
    if (hasChanged && isHolding) this.trigger.rearm();
    if (before.count !== after.count) this.countChangedAt = -Infinity;
  }

  override updateSignals(step: Seconds): void {
    super.updateSignals(step);
    const { jump } = this.context.beat;
    if (step > 0 && jump !== 0) for (const note of this.queue.scheduled) note.beat += jump;
  }

  override play(): void {
    const { queue, context } = this;
    this.sink.update(this.parameter('channel', 1));
    // Notes are ended before the trigger runs, so that a repeated pitch gets its note-off before its note-on.
    queue.endDueBy(context.time + INSTANT, false);
    super.play();
    if (this.pattern?.choosesAgain && this.trigger.isOpen) this.followCount();
    if (!this.trigger.isOpen) queue.endHeld();
    this.followHarmony();
    queue.startDue();
  }

  override release(): void {
    super.release();
    this.queue.endAll();
    this.sink.release();
  }

  override dispose(): void {
    super.dispose();
    this.sink.dispose();
  }

  protected override fire(): boolean {
    const { config, context, queue, pattern, signal, isEvent } = this;
    const { note, phrases, durationMs } = config.to;
    const channel = this.parameter('channel', 1);
    const valueIsVelocity = note !== true && !signal.isName && (config.out || (isEvent && !config.lookup));
    let velocity = this.parameter('velocity', valueIsVelocity ? signal.value : DEFAULT_VELOCITY);
    const isSequence = phrases !== undefined || pattern?.isSequence === true;
    const division = this.division();
    const gap = division * (60 / context.beat.tempo) || this.parameter('stepMs', DEFAULT_STEP_MS) / 1000;
    const isHeld = durationMs === undefined && !isSequence && !isEvent;
    const length = isHeld ? Infinity : this.parameter('durationMs', isSequence ? 1000 * gap : EVENT_MS) / 1000;
    if (Number.isNaN(channel + velocity + gap + length) || this.sink.isSilenced) return false;
    const pitches = this.choosePitches();
    if (pitches.length === 0 || Number.isNaN(pitches[0])) return false;

    const { beat, time } = this.startOf(division);
    queue.endHeld();
    this.followHarmony();
    pitches.forEach((pitch, i) => {
      if (pitch === null) return;
      const place = isSequence ? i : 0;
      queue.schedule({
        channel,
        pitch: clamp(pitch, 0, 127),
        velocity,
        length,
        beat: beat + place * division,
        time: time + place * gap,
        isLegato: i === 0 && pattern?.isLegato === true,
      });
      if (pattern && !isHeld) velocity = Math.ceil(velocity * FOLLOWING_VELOCITY);
    });
    queue.startDue();
    return true;
  }

  /** The division of the beat that notes keep to now, or NaN. With `maxWaitMs` it takes a sure beat. */
  private division(): number {
    const { quantize = Number.NaN, maxWaitMs } = this.config.to;
    return maxWaitMs === undefined || this.context.beat.isSure ? quantize : Number.NaN;
  }

  /** When the notes of a trigger start. The beat is NaN if they do not wait for one. */
  private startOf(division: number): { beat: number; time: Seconds } {
    const { time } = this.context;
    const { position, tempo } = this.context.beat;
    const beat = division * Math.ceil((position - LATE_TOLERANCE / (60 / tempo)) / division);
    const wait = Math.max(0, (beat - position) * (60 / tempo)) || 0;
    return wait > (this.config.to.maxWaitMs ?? Infinity) / 1000
      ? { beat: Number.NaN, time }
      : { beat, time: time + wait };
  }

  /** A rest is null. */
  private choosePitches(): (number | null)[] {
    const { pattern, context, shift } = this;
    const { note, phrases } = this.config.to;
    if (pattern) {
      const request = this.patternRequest();
      return Number.isNaN(request.centre + request.count)
        ? []
        : pattern.choose(request, context.harmony).map(inMidiRange);
    }
    const written =
      phrases?.[Math.floor(this.random() * phrases.length)] ?? (Array.isArray(note) ? note : [this.parameter('note')]);
    return written.map((pitch) => (pitch === null ? null : pitchOf(pitch) + shift));
  }

  /** The semitones that `transpose` and `spread` add. */
  private get shift(): number {
    const { transpose = 0, spread = 0 } = this.config.to;
    const registers = Math.min(this.scope.instanceCount, MAX_REGISTERS);
    const register = (Number(this.scope.names.index) - 1) % registers;
    return transpose + Math.round(spread * (register - (registers - 1) / 2));
  }

  private patternRequest(): PatternRequest {
    const { shift } = this;
    // A pattern's notes lie around the centre, so that keeps away from the ends of MIDI's range.
    const centre = clamp(this.parameter('note') + shift, 18, 108);
    this.count = this.parameter('count', this.pattern?.defaultCount);
    return { centre, shift, count: this.count, strength: this.strength, time: this.context.time };
  }

  /** Gives a held chord more or fewer voices. With none it ends, and its trigger waits until there are some again. */
  private followCount(): void {
    const { time } = this.context;
    const count = this.parameter('count', this.pattern?.defaultCount);
    if (count === this.count || Number.isNaN(count) || time - this.countChangedAt < COUNT_INTERVAL) return;
    this.count = count;
    this.countChangedAt = time;
    if (count > 0) this.harmonyChangeCount = -1;
    else this.trigger.rearm();
  }

  private followHarmony(): void {
    const { harmony } = this.context;
    if (harmony.changeCount === this.harmonyChangeCount) return;
    this.harmonyChangeCount = harmony.changeCount;
    if (this.follows) followChordChange(this.queue, this.follows, this.pattern, this.patternRequest(), harmony);
  }
}
