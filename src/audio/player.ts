import type { AssetHeader } from './asset-bytes.ts';
import type { Asset } from './assets.ts';
import { type AudioCommand, BLOCK, SAMPLE_RATE } from './commands.ts';
import { Mixer } from './mixer.ts';

const HEARTBEAT_FRAMES = SAMPLE_RATE / 2;

/**
 * An asset arrives in pieces, each after the last was acknowledged. A browser copies what passes through a port, and
 * copying a whole track at once would interrupt the sound.
 */
export type ToPlayer =
  | AudioCommand[]
  | ({ type: 'begin'; key: string } & AssetHeader)
  | { type: 'piece'; key: string; offset: number; data: Uint8Array }
  | { type: 'end' | 'unload'; key: string };

export type FromPlayer =
  | { type: 'heartbeat' }
  | { type: 'need'; key: string }
  /** Answers `begin`, `piece` and `end`. */
  | { type: 'done'; key: string; error?: string };

/** The audio thread's end of the connection: a mixer that is driven by messages and by an audio device. */
export class Player {
  private readonly mixer = new Mixer((key) => this.reply({ type: 'need', key }));
  private readonly arriving = new Map<string, Asset>();
  private framesToHeartbeat = 0;

  constructor(private readonly reply: (message: FromPlayer) => void) {}

  receive(message: ToPlayer): void {
    if (Array.isArray(message)) {
      for (const command of message) this.mixer.apply(command);
      return;
    }
    const { key } = message;
    if (message.type === 'unload') {
      this.arriving.delete(key);
      this.mixer.unload(key);
      return;
    }
    try {
      const asset = this.arriving.get(key);
      if (message.type === 'begin')
        this.arriving.set(key, { info: message.info, buffer: new ArrayBuffer(message.bytes) });
      else if (asset && message.type === 'piece') new Uint8Array(asset.buffer).set(message.data, message.offset);
      else if (asset) {
        this.arriving.delete(key);
        this.mixer.load(key, asset);
      }
      this.reply({ type: 'done', key });
    } catch (error) {
      this.reply({ type: 'done', key, error: String(error) });
    }
  }

  /** Fills both arrays, whatever their length. */
  render(left: Float32Array, right: Float32Array): void {
    if (left.length <= BLOCK) this.mixer.render(left, right, left.length);
    else
      for (let at = 0; at < left.length; at += BLOCK)
        this.mixer.render(left.subarray(at), right.subarray(at), Math.min(BLOCK, left.length - at));
    this.framesToHeartbeat -= left.length;
    if (this.framesToHeartbeat > 0) return;
    this.framesToHeartbeat = HEARTBEAT_FRAMES;
    this.reply({ type: 'heartbeat' });
  }
}
