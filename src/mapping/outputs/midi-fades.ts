import type { Seconds } from '../../base/units.ts';
import type { SceneGain } from '../scenes/fades.ts';
import type { MidiControls } from './midi-controls.ts';

export const EXPRESSION = 11;
/** How long a note takes to die away. A channel that has faded out gets its expression back after this. */
const DECAY: Seconds = 3;

/** What a fade needs to know of a note that sounds. */
export interface FadedVoice {
  channel: number;
  gain: SceneGain;
  /** Whether it lasts long enough for the gain to change audibly while it sounds. */
  isLong: boolean;
}

class Channel {
  /** The gain of each scene that has played on it, and when that scene last had a note sounding. */
  private players: { gain: SceneGain; heardAt: Seconds }[] = [];
  /** The expression that mappings have asked for, which the fade scales. */
  expression = 127;
  scale = 1;
  silentSince: Seconds = Number.NaN;
  isInitialized = false;

  constructor(readonly number: number) {}

  markHeard(gain: SceneGain, time: Seconds): void {
    for (const player of this.players)
      if (player.gain === gain) {
        player.heardAt = time;
        return;
      }
    this.players = [...this.players.filter((player) => player.gain.value > 0), { gain, heardAt: time }];
  }

  /** The gain of the loudest scene whose notes can still be heard. */
  loudestGain(time: Seconds): number {
    let loudest = 0;
    for (const { gain, heardAt } of this.players) if (time - heardAt <= DECAY) loudest = Math.max(loudest, gain.value);
    return loudest;
  }
}

/**
 * Fades the notes of scenes on one MIDI port. Short notes are faded by their velocity, which every synthesizer obeys.
 * A long note has to change while it sounds, so its channel's expression is faded, as far as the loudest scene on that
 * channel allows.
 */
export class MidiFades {
  private readonly channels = Array.from({ length: 16 }, (_, i) => new Channel(i + 1));
  private time: Seconds = 0;

  constructor(private readonly controls: MidiControls) {}

  setExpression(number: number, value: number, isUrgent: boolean): void {
    const channel = this.channels[number - 1];
    channel.expression = value;
    this.controls.set(number, EXPRESSION, Math.round(value * channel.scale), isUrgent);
  }

  /** Prepares the channel for a note that is about to start, and returns the velocity to send. */
  beginNote({ channel: number, gain, isLong }: FadedVoice, velocity: number): number {
    const channel = this.channels[number - 1];
    channel.markHeard(gain, this.time);
    const wasSilent = !Number.isNaN(channel.silentSince);
    channel.silentSince = Number.NaN;
    const scale = isLong || (channel.scale < 1 && !wasSilent) ? channel.loudestGain(this.time) : 1;
    // A crash during a fade may have left the synthesizer's expression low.
    if (scale !== channel.scale || (gain.mayFade && !channel.isInitialized)) this.scaleExpression(channel, scale, true);
    // A long note keeps its velocity after the fade, so one that fades in must not start quietly.
    if (gain.value >= scale || (isLong && gain.isCurrent)) return velocity;
    return Math.max(1, Math.round((velocity * gain.value) / scale));
  }

  /** Called once a frame, with the notes that sound. */
  update(time: Seconds, voices: ReadonlySet<FadedVoice>): void {
    this.time = time;
    for (const { channel, gain } of voices) this.channels[channel - 1].markHeard(gain, time);
    for (const { channel, gain, isLong } of voices)
      if (isLong && gain.value < 1) this.followGain(this.channels[channel - 1]);
    for (const channel of this.channels) {
      if (channel.scale === 1) continue;
      if (Number.isNaN(channel.silentSince)) this.followGain(channel);
      if (channel.scale === 0 && Number.isNaN(channel.silentSince)) channel.silentSince = time;
      if (time - channel.silentSince > DECAY) this.restore(channel);
    }
  }

  /** Gives every channel its expression back, because there may be no further frame. */
  release(): void {
    for (const channel of this.channels) if (channel.scale < 1) this.restore(channel);
  }

  private followGain(channel: Channel): void {
    const gain = channel.loudestGain(this.time);
    if (gain !== channel.scale) this.scaleExpression(channel, gain, false);
  }

  private restore(channel: Channel): void {
    channel.silentSince = Number.NaN;
    this.scaleExpression(channel, 1, true);
  }

  private scaleExpression(channel: Channel, scale: number, isUrgent: boolean): void {
    channel.scale = scale;
    channel.isInitialized = true;
    this.controls.set(channel.number, EXPRESSION, Math.round(channel.expression * scale), isUrgent);
  }
}
