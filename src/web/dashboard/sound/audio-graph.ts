import { SAMPLE_RATE } from '../../../audio/commands.ts';
import type { RelaySettings, RelayState } from './relay.ts';
import workletUrl from './worklet.ts?worker&url';

/** The block size without an AudioWorklet. It must cover a redraw of the page, and adds about 40 ms. */
const FALLBACK_FRAMES = 2048;
const DEVICE_RETRY_MS = 500;
const CLOSE_AFTER_MS = 3000;

/** `setSinkId` is missing from TypeScript's types, and from some browsers. */
type Context = AudioContext & { sinkId?: string; setSinkId?(id: string): Promise<void> };

export const canChooseDevice = 'setSinkId' in (globalThis.AudioContext?.prototype ?? {}) && isSecureContext;

export interface GraphEvents {
  onState(state: RelayState): void;
  /** Called when the browser starts or stops the sound. */
  onRunning(isRunning: boolean): void;
  /** Called when the sound has stopped for good, so that a new graph is needed. */
  onFailure(error: Error): void;
}

/** The page keeps one context, because a browser that has allowed it to sound may not allow another without a click. */
let pageContext: Context | undefined;
let openGraphs = 0;

/** The mixer on the page's audio thread, and the worker that feeds it. */
export class AudioGraph {
  private readonly context: Context;
  private readonly relay = new Worker(new URL('./relay.ts', import.meta.url));
  private readonly listening = new AbortController();
  private readonly node: Promise<AudioNode>;

  /** If it is made during a click, the browser lets it sound. Otherwise it may have to wait for `resume`. */
  constructor(settings: RelaySettings, events: GraphEvents) {
    pageContext ??= new AudioContext({ sampleRate: SAMPLE_RATE, latencyHint: 'interactive' });
    this.context = pageContext;
    openGraphs++;
    const { context, relay } = this;
    const { signal } = this.listening;
    const { port1, port2 } = new MessageChannel();
    const fail = (error: Error): void => void (signal.aborted || events.onFailure(error));
    relay.addEventListener('message', ({ data }) => events.onState(data), { signal });
    relay.onerror = () => fail(new Error('its worker failed. Reload the page.'));
    relay.postMessage(settings, [port1]);
    context.addEventListener('statechange', () => events.onRunning(this.isRunning), { signal });
    // A device that is unplugged stops the sound, which can then go on from the default device.
    context.addEventListener('error', () => setTimeout(() => this.resume(), DEVICE_RETRY_MS), { signal });
    this.resume();
    this.node = this.createMixer(port2, fail);
    this.node.then((node) => node.connect(context.destination)).catch(fail);
  }

  get isRunning(): boolean {
    return this.context.state === 'running';
  }

  /** What the browser and the device add, in seconds, as far as the browser knows. */
  get latency(): number {
    return this.context.baseLatency + (this.context.outputLatency || 0);
  }

  resume(): void {
    this.context.resume().catch(() => {});
  }

  update(settings: RelaySettings): void {
    this.relay.postMessage(settings);
  }

  /** @param id An empty one stands for the system's default device. */
  async setDevice(id: string): Promise<void> {
    // Chrome stops the sound if it is set to a default device that it cannot find, even if that was playing.
    if (id !== (this.context.sinkId ?? '')) await this.context.setSinkId?.(id);
  }

  /** The sound fades at once. The mixer's memory and the audio device are given up a little later. */
  close(): void {
    this.listening.abort();
    this.relay.postMessage(null);
    setTimeout(async () => {
      this.relay.terminate();
      const node = await this.node.catch(() => undefined);
      node?.disconnect();
      if (node && 'port' in node) (node as AudioWorkletNode).port.postMessage(null);
      if (--openGraphs === 0) this.context.suspend().catch(() => {});
    }, CLOSE_AFTER_MS);
  }

  private async createMixer(port: MessagePort, fail: (error: Error) => void): Promise<AudioNode> {
    const { context } = this;
    if (context.audioWorklet) {
      await context.audioWorklet.addModule(workletUrl);
      const node = new AudioWorkletNode(context, 'mixer', { numberOfInputs: 0, outputChannelCount: [2] });
      node.onprocessorerror = () => fail(new Error('its mixer failed. Turn the sound on again.'));
      node.port.postMessage(null, [port]);
      return node;
    }
    // Browsers have no AudioWorklet on a page that came by plain HTTP from another computer.
    const player = (await import('./attach-player.ts')).attachPlayer(port);
    const node = context.createScriptProcessor(FALLBACK_FRAMES, 0, 2);
    node.onaudioprocess = ({ outputBuffer }) =>
      player.render(outputBuffer.getChannelData(0), outputBuffer.getChannelData(1));
    return node;
  }
}
