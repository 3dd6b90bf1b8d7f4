import { Compressor, Gain, Reverb, start, WaveShaper } from 'tone';
import { Channel, type ChannelPlayer } from './channel.ts';
import { Drums } from './drums.ts';

const DRUM_CHANNEL = 9;
const [NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, BEND] = [0x80, 0x90, 0xb0, 0xc0, 0xe0];
const BEND_CENTS = 200;

/** A small General MIDI synthesizer. Each output has its own sixteen channels, made as they are first used. */
export class Synth {
  private readonly players = new Map<string, ChannelPlayer>();
  private readonly bus = new Gain(1);
  /** The final wave shaper is a soft limiter, so that many simultaneous notes do not clip. */
  private readonly effects = [
    new Reverb({ decay: 2.4, preDelay: 0.02, wet: 0.28 }),
    new Compressor({ threshold: -16, ratio: 4, attack: 0.005, release: 0.2 }),
    new WaveShaper((x) => Math.tanh(x), 4097),
  ];

  constructor() {
    void start();
    this.bus.chain(...this.effects);
    this.effects[2].toDestination();
  }

  play(output: string, [status, first, second]: number[]): void {
    const [kind, channel] = [status & 0xf0, status & 0x0f];
    const key = `${channel} ${output}`;
    const player: ChannelPlayer =
      this.players.get(key) ?? (channel === DRUM_CHANNEL ? new Drums(this.bus) : new Channel(this.bus));
    this.players.set(key, player);
    if (kind === NOTE_ON && second > 0) player.noteOn(first, second / 127);
    else if (kind === NOTE_ON || kind === NOTE_OFF) player.noteOff?.(first);
    else if (kind === CONTROL) player.control?.(first, second / 127);
    else if (kind === PROGRAM) player.setProgram?.(first);
    else if (kind === BEND) player.bend?.((BEND_CENTS * (128 * second + first - 8192)) / 8192);
  }

  silence(): void {
    for (const player of this.players.values()) player.silence();
  }

  dispose(): void {
    for (const each of [...this.players.values(), this.bus, ...this.effects]) each.dispose();
  }
}
