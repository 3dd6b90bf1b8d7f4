// Runs on the browser's audio thread.
import type { Player } from '../../../audio/player.ts';
import { attachPlayer } from './attach-player.ts';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

class MixerProcessor extends AudioWorkletProcessor {
  private player: Player | undefined;
  private hasEnded = false;

  constructor() {
    super();
    // The page hands over a port that leads to the relay, and takes no further part. A message without one ends it.
    this.port.onmessage = ({ ports }) => {
      this.hasEnded = ports.length === 0;
      this.player = this.hasEnded ? undefined : attachPlayer(ports[0]);
    };
  }

  process(_: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.player?.render(outputs[0][0], outputs[0][1]);
    return !this.hasEnded;
  }
}

registerProcessor('mixer', MixerProcessor);
