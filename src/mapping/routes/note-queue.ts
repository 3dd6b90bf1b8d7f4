import type { Seconds } from '../../base/units.ts';
import type { MappingContext } from '../context.ts';
import type { NoteSink } from './note-sink.ts';

const MAX_SCHEDULED = 256;

export interface Note {
  channel: number;
  pitch: number;
  velocity: number;
  /** Infinity while the gate is open. */
  length: Seconds;
}

export interface ScheduledNote extends Note {
  /** The note starts at this beat if there is a tempo, and otherwise at `time`. */
  beat: number;
  time: Seconds;
  /** Whether it ends the notes that began before it. */
  isLegato: boolean;
}

export interface SoundingNote extends Note {
  startedAt: Seconds;
  hasEnded: boolean;
  /** Ends it on its output. */
  stop(): void;
}

/** The notes of one instance of a mapping, from when they are scheduled until they have ended. */
export class NoteQueue {
  readonly scheduled: ScheduledNote[] = [];
  readonly sounding: SoundingNote[] = [];

  /** @param ofMapping The sounding notes of all the mapping's instances, oldest first. */
  constructor(
    private readonly context: MappingContext,
    private readonly sink: NoteSink,
    private readonly ofMapping: Set<SoundingNote>,
    private readonly maxVoices: number,
  ) {}

  schedule(note: ScheduledNote): void {
    // Two triggers that wait for the same beat are one note, at the louder velocity.
    const duplicate = this.scheduled.find((other) => other.beat === note.beat && other.pitch === note.pitch);
    if (duplicate) duplicate.velocity = Math.max(duplicate.velocity, note.velocity);
    else if (this.scheduled.length < MAX_SCHEDULED) this.scheduled.push(note);
  }

  startDue(): void {
    const { scheduled, context } = this;
    const { position, tempo } = context.beat;
    for (let i = 0; i < scheduled.length; i++) {
      const note = scheduled[i];
      const ahead = Number.isNaN(note.beat + position)
        ? note.time - context.time
        : ((note.beat - position) * 60) / tempo;
      // A note starts in the frame nearest to its beat. The beat count restarts when a lost tempo returns, so a note
      // also starts once it is a second overdue.
      if (ahead > context.step / 2 && context.time < note.time + 1) continue;
      scheduled.splice(i--, 1);
      if (note.isLegato) for (const earlier of this.sounding) this.end(earlier);
      this.start(note);
    }
  }

  start({ channel, pitch, velocity, length }: Note): void {
    const { ofMapping } = this;
    for (const oldest of ofMapping) {
      if (ofMapping.size < this.maxVoices) break;
      this.end(oldest);
    }
    const stop = this.sink.start(channel, pitch, velocity, length);
    const note = { channel, pitch, velocity, length, startedAt: this.context.time, hasEnded: false, stop };
    ofMapping.add(note);
    this.sounding.push(note);
  }

  end(note: SoundingNote): void {
    if (note.hasEnded) return;
    note.hasEnded = true;
    this.ofMapping.delete(note);
    note.stop();
  }

  /** Ends the notes that last while the gate is open, and drops those that have not started. */
  endHeld(): void {
    const { scheduled } = this;
    for (let i = scheduled.length - 1; i >= 0; i--) if (scheduled[i].length === Infinity) scheduled.splice(i, 1);
    this.endDueBy(-Infinity, true);
  }

  endAll(): void {
    this.scheduled.length = 0;
    this.endDueBy(Number.MAX_VALUE, true);
  }

  endDueBy(time: Seconds, includeHeld: boolean): void {
    const { sounding } = this;
    for (let i = 0; i < sounding.length; i++) {
      const note = sounding[i];
      const isDue = note.length === Infinity ? includeHeld : note.startedAt + note.length <= time;
      if (!isDue && !note.hasEnded) continue;
      sounding.splice(i--, 1);
      this.end(note);
    }
  }
}
