// Runs on the browser's audio thread.
import type { Player } from '../../../audio/player.ts';
import { attachPlayer } from './attach-player.ts';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

class MixerProcessor extends AudioWorkletProcessor {
  private player: Player | undefined;

  constructor() {
    super();
    // The page hands over a port that leads to the relay, and takes no further part.
    this.port.onmessage = ({ ports }) => {
      this.player = attachPlayer(ports[0]);
    };
  }

  process(_: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.player?.render(outputs[0][0], outputs[0][1]);
    return true;
  }
}

registerProcessor('mixer', MixerProcessor);
