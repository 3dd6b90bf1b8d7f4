import { INSTANT, type Seconds } from '../../base/units.ts';
import type { MidiOutput, Voice } from '../outputs/midi.ts';
import { pitchOf } from '../pitch.ts';
import { type MappingConfig, PARAMETERS } from '../schema.ts';
import { BeatGrid } from './grid.ts';
import { Route, type RouteScope } from './route.ts';

const DEFAULT_VELOCITY = 96;
const DEFAULT_VOICES = 16;
const DEFAULT_STEP_MS = 150;
const EVENT_MS = 100;
/** A trigger this soon after a division of the beat plays at once, instead of waiting for the next division. */
const LATE_TOLERANCE: Seconds = 0.05;
const MAX_SCHEDULED = 256;

interface ScheduledNote {
  channel: number;
  note: number;
  velocity: number;
  /** Infinity while the gate is open. */
  length: Seconds;
  /** The note starts at this beat if there is a tempo, and otherwise at `time`. */
  beat: number;
  time: Seconds;
}

/** Notes, chords and phrases. */
export class NoteRoute extends Route {
  override readonly fadesOut = true;
  private readonly scheduled: ScheduledNote[] = [];
  private readonly sounding: { voice: Voice; until: Seconds }[] = [];
  private readonly grid = new BeatGrid(this.context);

  /** @param voices The sounding notes of all the mapping's instances, oldest first. */
  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: MidiOutput,
    private readonly voices: Set<Voice>,
  ) {
    super(config, scope, config.to.note === true ? PARAMETERS.note : PARAMETERS.velocity);
  }

  override bind(): void {
    super.bind();
    this.grid.bind();
  }

  override updateSignals(step: Seconds): void {
    super.updateSignals(step);
    const jump = step > 0 && this.config.to.quantize ? this.grid.jump() : 0;
    if (jump !== 0) for (const note of this.scheduled) note.beat += jump;
  }

  override play(): void {
    // Notes are ended before the trigger runs, so that a repeated pitch gets its note-off before its note-on.
    this.endNotesDueBy(this.context.time + INSTANT, false);
    super.play();
    if (!this.trigger.isOpen) this.endHeld();
    this.startDue();
  }

  override release(): void {
    this.scheduled.length = 0;
    this.endNotesDueBy(Number.MAX_VALUE, true);
  }

  protected override fire(): boolean {
    const { config, context, grid, signal, isEvent } = this;
    const { note, phrases, durationMs, quantize } = config.to;
    const channel = this.parameter('channel', 1);
    const valueIsVelocity = note !== true && !signal.isName && (config.out || (isEvent && !config.lookup));
    const velocity = this.parameter('velocity', valueIsVelocity ? signal.value : DEFAULT_VELOCITY);
    const beat = 60 / grid.tempo;
    const gap = (quantize ?? Number.NaN) * beat || this.parameter('stepMs', DEFAULT_STEP_MS) / 1000;
    const defaultMs = phrases ? 1000 * gap : EVENT_MS;
    const length =
      durationMs === undefined && !phrases && !isEvent ? Infinity : this.parameter('durationMs', defaultMs) / 1000;
    const pitches =
      phrases?.[Math.floor(this.random() * phrases.length)] ?? (Array.isArray(note) ? note : [this.parameter('note')]);
    if (Number.isNaN(channel + velocity + gap + length) || Number.isNaN(pitches[0])) return false;

    const first = quantize ? quantize * Math.ceil((grid.beats - LATE_TOLERANCE / beat) / quantize) : Number.NaN;
    const start = context.time + (Math.max(0, (first - grid.beats) * beat) || 0);
    this.endHeld();
    pitches.forEach((pitch, i) => {
      if (pitch === null || this.scheduled.length >= MAX_SCHEDULED) return;
      const place = phrases ? i : 0;
      const next = {
        channel,
        note: pitchOf(pitch),
        velocity,
        length,
        beat: first + place * (quantize ?? 0),
        time: start + place * gap,
      };
      // Two triggers that wait for the same beat are one note, at the louder velocity.
      const duplicate = this.scheduled.find((other) => other.beat === next.beat && other.note === next.note);
      if (duplicate) duplicate.velocity = Math.max(duplicate.velocity, velocity);
      else this.scheduled.push(next);
    });
    this.startDue();
    return true;
  }

  private startDue(): void {
    const { scheduled, context, grid, voices } = this;
    for (let i = 0; i < scheduled.length; i++) {
      const { channel, note, velocity, length, beat, time } = scheduled[i];
      const ahead = Number.isNaN(beat + grid.beats) ? time - context.time : ((beat - grid.beats) * 60) / grid.tempo;
      // A note starts in the frame nearest to its beat. The beat count restarts when a lost tempo returns, so a note
      // also starts once it is a second overdue.
      if (ahead > context.step / 2 && context.time < time + 1) continue;
      scheduled.splice(i--, 1);
      for (const oldest of voices) {
        if (voices.size < (this.config.to.voices ?? DEFAULT_VOICES)) break;
        this.end(oldest);
      }
      const voice = this.output.noteOn(channel, note, velocity, this.scope.sceneGain, length);
      voices.add(voice);
      this.sounding.push({ voice, until: context.time + length });
    }
  }

  private endHeld(): void {
    const { scheduled } = this;
    for (let i = scheduled.length - 1; i >= 0; i--) if (scheduled[i].length === Infinity) scheduled.splice(i, 1);
    this.endNotesDueBy(-Infinity, true);
  }

  private endNotesDueBy(time: Seconds, includeHeld: boolean): void {
    const { sounding } = this;
    for (let i = 0; i < sounding.length; i++) {
      const { voice, until } = sounding[i];
      if (until === Infinity ? !includeHeld : until > time) continue;
      sounding.splice(i--, 1);
      this.end(voice);
    }
  }

  private end(voice: Voice): void {
    this.voices.delete(voice);
    this.output.noteOff(voice);
  }
}
