// A worker that passes the server's commands to the audio thread, so that redrawing the page never delays a note.
import type { FromPage, Offer, Role, ToPage } from '../../../audio/messages.ts';
import type { FromPlayer, ToPlayer } from '../../../audio/player.ts';
import { AssetLoader } from './asset-loader.ts';

/** The page sends its settings whenever they change. The first message also brings the port to the audio thread, and null ends it. */
export interface RelaySettings {
  token: string;
  offer: Offer;
}

/** The worker tells the page each change of its role. It is `connecting` while it has none. */
export type RelayState = Role | 'connecting';

/** The server sends its clock twenty times a second, so after this long it has hung, and would leave notes sounding. */
const TIMEOUT_MS = 4000;

class Relay {
  private readonly assets: AssetLoader;
  private socket: WebSocket | undefined;
  private state: RelayState = 'connecting';
  private heardAt = 0;

  constructor(
    private readonly port: MessagePort,
    private settings: RelaySettings,
  ) {
    this.assets = new AssetLoader(port, (key) =>
      fetch(`/api/audio/decoded?${new URLSearchParams({ key })}`, {
        headers: { authorization: `Bearer ${this.settings.token}` },
      }),
    );
    port.onmessage = ({ data }: MessageEvent<FromPlayer>) => {
      if (data.type === 'need') this.assets.needPreset(data.key);
      else if (data.type === 'done') this.assets.acknowledge(data.key, data.error);
      else this.onHeartbeat();
    };
  }

  update(settings: RelaySettings): void {
    const takesOver = settings.offer.takesOver || this.settings.offer.takesOver;
    this.settings = { ...settings, offer: { ...settings.offer, takesOver } };
    this.sendOffer();
  }

  close(): void {
    this.disconnect();
    this.port.onmessage = null;
  }

  /** Heartbeats come only while the browser lets the page make sound, so only such a page connects. */
  private onHeartbeat(): void {
    const { assets } = this;
    if (this.state === 'playing' && performance.now() - this.heardAt > TIMEOUT_MS) this.disconnect();
    if (!this.socket && this.state !== 'replaced') this.connect();
    if (this.state === 'playing') assets.loadMissing();
    this.send({ type: 'heartbeat', isLoading: this.state !== 'playing' || assets.isLoading, problem: assets.problem });
  }

  private connect(): void {
    const query = new URLSearchParams({ token: this.settings.token });
    this.socket = new WebSocket(`${location.origin.replace('http', 'ws')}/ws/audio?${query}`);
    this.socket.onopen = () => this.sendOffer();
    this.socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    this.socket.onclose = () => this.disconnect();
  }

  private disconnect(): void {
    if (this.socket) Object.assign(this.socket, { onmessage: null, onclose: null }).close();
    this.socket = undefined;
    if (this.state === 'playing' || this.state === 'waiting') this.setState('connecting');
  }

  private receive(message: ToPage): void {
    this.heardAt = performance.now();
    if (Array.isArray(message)) this.port.postMessage(message);
    else if (message.type === 'assets') this.assets.setList(message);
    else this.setState(message.role);
  }

  private setState(state: RelayState): void {
    if (this.state === 'playing' && state !== 'playing') this.port.postMessage([{ type: 'reset' }] satisfies ToPlayer);
    // The user's choice counts once. After a lost connection the page must not take the sound from one chosen since.
    if (state === 'playing') this.settings.offer.takesOver = false;
    this.state = state;
    postMessage(state);
  }

  private sendOffer(): void {
    this.send(this.settings.offer);
  }

  private send(message: FromPage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }
}

let relay: Relay | undefined;
self.onmessage = ({ data, ports }: MessageEvent<RelaySettings | null>) => {
  if (!data) relay?.close();
  else if (relay) relay.update(data);
  else relay = new Relay(ports[0], data);
};
