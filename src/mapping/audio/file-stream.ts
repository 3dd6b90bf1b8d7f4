import type { AudioCommand, Playback, StartCommand } from '../../audio/commands.ts';

export const AS_RECORDED: Readonly<Playback> = { gain: 1, pitch: 0, pan: 0, cutoff: 0, position: -1 };

/** Changes below these steps cannot be heard, and are not sent. Gain and cutoff are compared by their ratio. */
const differs = (sent: Playback, next: Playback): boolean =>
  Math.abs(next.gain - sent.gain) > 0.002 * sent.gain ||
  Math.abs(next.cutoff - sent.cutoff) > 0.002 * sent.cutoff ||
  Math.abs(next.pan - sent.pan) > 0.002 ||
  next.pitch !== sent.pitch ||
  next.position !== sent.position;

/** A loop, a cloud of grains or a track that the mixer has been told to play. */
export class FileStream {
  /** It is reused for every change, so that a frame allocates nothing. */
  private readonly change: AudioCommand & Playback;

  /** @param start It is kept up to date, for a page that joins later. */
  constructor(
    readonly start: StartCommand,
    private readonly send: (command: AudioCommand) => void,
  ) {
    this.change = { type: 'set', id: start.id, ...AS_RECORDED };
    send(start);
  }

  set(playback: Playback): void {
    if (!differs(this.start, playback)) return;
    Object.assign(this.start, playback);
    this.send(Object.assign(this.change, playback));
  }
}
