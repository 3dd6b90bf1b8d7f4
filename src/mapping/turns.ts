import type { Seconds } from '../base/units.ts';

/** A line that has had no note for this long has ended its phrase. */
const PAUSE: Seconds = 0.9;
/** A line takes the turn of another whose priority is less than this part of its own. */
const DISPLACED_BELOW = 0.6;

/** One instance of a mapping that takes turns, such as one dancer's piano. */
export class Line {
  /** How many notes its present phrase has had. It is 0 between phrases. */
  noteCount = 0;
  lastNoteAt: Seconds = -Infinity;
  priority = 1;

  /** @param dancer Whose line it is, if it is one dancer's. */
  constructor(readonly dancer: string | undefined) {}
}

/** The lines of a group, which play a phrase each and then rest, so that they leave each other room. */
export class Turns {
  private playing: Line[] = [];

  /**
   * Whether a line may play a note now. A dancer has only one line of the group at a time.
   * @param players How many lines may be in a phrase at once.
   */
  allows(line: Line, time: Seconds, players: number, rest: Seconds): boolean {
    for (const each of this.playing) if (time - each.lastNoteAt > PAUSE) this.leave(each);
    if (line.noteCount > 0) return true;
    if (time - line.lastNoteAt < rest) return false;
    const rival = this.rivalOf(line, players);
    return rival === undefined || rival.priority < DISPLACED_BELOW * line.priority;
  }

  /**
   * Counts a note that `allows` has let through.
   * @param notes The most notes in a phrase.
   */
  countNote(line: Line, time: Seconds, players: number, notes: number): void {
    if (line.noteCount === 0) {
      const rival = this.rivalOf(line, players);
      if (rival) this.leave(rival);
      this.playing = [...this.playing, line];
    }
    line.lastNoteAt = time;
    if (++line.noteCount >= notes) this.leave(line);
  }

  leave(line: Line): void {
    if (line.noteCount === 0) return;
    this.playing = this.playing.filter((each) => each !== line);
    line.noteCount = 0;
  }

  /** The line that would have to stop for this one to begin. */
  private rivalOf({ dancer }: Line, players: number): Line | undefined {
    const { playing } = this;
    const own = dancer === undefined ? undefined : playing.find((each) => each.dancer === dancer);
    if (own || playing.length < players) return own;
    return playing.reduce((weakest, each) => (each.priority < weakest.priority ? each : weakest));
  }
}
