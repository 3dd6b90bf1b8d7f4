import type { ClientMessage, ServerMessage } from '../protocol/index.ts';

/** `lost` means that Tutti does not answer and the client keeps trying. `closed` follows `close()`. */
export type State = 'connecting' | 'open' | 'lost' | 'closed';

/** What the client needs of a WebSocket. A browser's has it, and so has that of the `ws` package. */
export type WebSocketClass = new (
  url: string,
) => {
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { reason: string }) => void): void;
  addEventListener(type: 'error', listener: () => void): void;
  send(text: string): void;
  close(): void;
  terminate?(): void;
};

interface SocketListener {
  message(message: ServerMessage): void;
  /** Nothing has been heard for a while, so the server should be asked for a sign of life. */
  silent(): void;
  /** @param reason What the server said as it closed the connection, if anything. */
  lost(reason: string): void;
}

const RETRY_MS = 500;
/** Seconds of silence. They are counted by a timer, so that a page that was asleep does not take Tutti for lost. */
const PING_AFTER = 2;
const LOST_AFTER = 5;
/** The hello lists every feature, which can take a while for an audience on a slow network. */
const HELLO_WITHIN = 15;

/** A WebSocket that reconnects by itself, also when the server has gone silent without closing it. */
export class ReconnectingSocket {
  /** Whether the server has sent its hello on the present connection. */
  isOpen = false;
  #socket: InstanceType<WebSocketClass> | undefined;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;
  #heartbeat: ReturnType<typeof setInterval> | undefined;
  readonly #WebSocket: WebSocketClass;
  readonly #listener: SocketListener;

  constructor(WebSocket: WebSocketClass, listener: SocketListener) {
    this.#WebSocket = WebSocket;
    this.#listener = listener;
  }

  open(url: string): void {
    this.close();
    const socket = new this.#WebSocket(url);
    let silence = 0;
    const lose = (reason: string): void => {
      if (socket !== this.#socket) return;
      this.close();
      this.#retryTimer = setTimeout(() => this.open(url), RETRY_MS);
      this.#listener.lost(reason);
    };
    this.#socket = socket;
    this.#heartbeat = setInterval(() => {
      if (++silence === PING_AFTER) this.#listener.silent();
      if (silence >= (this.isOpen ? LOST_AFTER : HELLO_WITHIN)) lose('');
    }, 1000);
    socket.addEventListener('message', ({ data }) => {
      if (socket !== this.#socket) return;
      silence = 0;
      this.isOpen = true;
      this.#listener.message(JSON.parse(String(data)));
    });
    socket.addEventListener('close', ({ reason }) => lose(reason));
    socket.addEventListener('error', () => lose(''));
  }

  /** Returns whether it could be sent. */
  send(message: ClientMessage): boolean {
    if (this.isOpen) this.#socket?.send(JSON.stringify(message));
    return this.isOpen;
  }

  close(): void {
    const socket = this.#socket;
    this.#socket = undefined;
    this.isOpen = false;
    clearTimeout(this.#retryTimer);
    clearInterval(this.#heartbeat);
    socket?.close();
    // In Node, waiting for the closing handshake of a dead server would keep the process alive.
    socket?.terminate?.();
  }
}
