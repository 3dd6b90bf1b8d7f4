import type { PhoneRequest, PhoneStatus } from '../../protocol/phone.ts';

export type UplinkProblem = 'unreachable' | 'refused';

const RETRY_MS = 1000;
const POST_MS = 40;
const PING_MS = 1000;
/** With no answer for this long, Tutti counts as unreachable. */
const TIMEOUT_MS = 2000;
/** With no answer for this long, the socket is replaced. Sooner would flood a server that is merely busy. */
const RECONNECT_MS = 5000;
/** Above this many unsent bytes the socket is replaced, because late movement is worse than none. */
const MAX_BUFFERED_BYTES = 16 * 1024;
const MAX_WAITING = 30;
const LEAVE_ATTEMPTS = 3;

/** Four decimals keep a tenth of a millisecond and of a milli-g. More would crowd the Wi-Fi, and be slow to read. */
const encode = (message: PhoneRequest | object[]): string =>
  JSON.stringify(message, (_, value) => (typeof value === 'number' ? Number(value.toFixed(4)) : value));

const queryOf = (names: { device: string; sensor?: string }): string =>
  `?${new URLSearchParams({ code: location.hash.slice(1), ...names })}`;

async function post(query: string, message: PhoneRequest | object[]): Promise<PhoneStatus | UplinkProblem> {
  // `AbortSignal.timeout` came in Safari 16.
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(`/${query}`, { method: 'POST', body: encode(message), signal: timeout.signal });
    if (response.ok) return await response.json();
    return response.status === 403 ? 'refused' : 'unreachable';
  } catch {
    return 'unreachable';
  } finally {
    clearTimeout(timer);
  }
}

/** Asks for the roles that a phone may pick before it joins. */
export const askForRoles = (device: string): Promise<PhoneStatus | UplinkProblem> =>
  post(queryOf({ device }), { type: 'ping' });

/**
 * Sends samples by WebSocket, or by POST while that is down: Safari refuses a self-signed certificate for WebSocket.
 * It asks for its status once a second, because a dead socket stays open and accepts data for a long time.
 */
export class Uplink {
  private readonly query: string;
  private readonly timer = setInterval(() => this.ping(), PING_MS);
  private socket: WebSocket | undefined;
  private waiting: object[] = [];
  private posting: Promise<unknown> = Promise.resolve();
  private postAfter = 0;
  private hasLeft = false;
  /** When the connection attempt or the ping that is still unanswered was made. */
  private unansweredSince: number | undefined;

  /** @param charge Returns the battery's level, if the browser tells it. */
  constructor(
    private readonly names: { sensor: string; device: string },
    private readonly charge: () => number | undefined,
    private readonly report: (status: PhoneStatus | UplinkProblem) => void,
  ) {
    this.query = queryOf(names);
    this.connect();
  }

  private get isOpen(): boolean {
    return this.socket?.readyState === WebSocket.OPEN;
  }

  send(reading: object): void {
    this.waiting = [...this.waiting.slice(-MAX_WAITING), { ...this.names, ...reading }];
    this.checkSocket();
    if (this.isOpen) this.socket?.send(encode(this.waiting.splice(0)));
    else if (performance.now() >= this.postAfter) {
      this.postAfter = Infinity;
      this.posting = this.post(this.waiting.splice(0)).then((isAnswered) => {
        this.postAfter = performance.now() + (isAnswered ? POST_MS : RETRY_MS);
      });
    }
  }

  /** Tells Tutti that this phone leaves on purpose, after its last sample, so that no warning is raised. */
  async leave(): Promise<void> {
    const { socket } = this;
    this.hasLeft = true;
    clearInterval(this.timer);
    if (this.isOpen) socket?.send(encode({ type: 'leave' }));
    this.socket = undefined;
    socket?.close();
    await this.posting;
    for (let attempt = 0; attempt < LEAVE_ATTEMPTS; attempt++)
      if ((await post(this.query, { type: 'leave' })) !== 'unreachable') return;
  }

  private ping(): void {
    const request = { type: 'ping', charge: this.charge() } as const;
    this.checkSocket();
    if (!this.isOpen) void this.post(request);
    else if (this.unansweredSince === undefined) {
      this.unansweredSince = performance.now();
      this.socket?.send(encode(request));
    }
  }

  private checkSocket(): void {
    if (!this.socket) return;
    const now = performance.now();
    const silence = now - (this.unansweredSince ?? now);
    const isClogged = this.socket.bufferedAmount > MAX_BUFFERED_BYTES;
    if (this.isOpen && (silence > TIMEOUT_MS || isClogged)) this.report('unreachable');
    if (silence > RECONNECT_MS || isClogged) this.connect();
  }

  private connect(): void {
    this.socket?.close();
    this.unansweredSince = performance.now();
    try {
      const socket = new WebSocket(`wss://${location.host}/${this.query}`);
      this.socket = socket;
      socket.onopen = () => {
        this.unansweredSince = undefined;
      };
      socket.onmessage = ({ data }) => {
        const message = JSON.parse(data);
        if (message.type !== 'status' || this.socket !== socket) return;
        this.unansweredSince = undefined;
        this.report(message);
      };
      socket.onclose = () => setTimeout(() => this.socket === socket && this.connect(), RETRY_MS);
    } catch {
      // Early Safari 15 throws, as it does not count a WebSocket as 'self' in the page's security policy.
    }
  }

  /** Returns whether Tutti has answered. */
  private async post(message: PhoneRequest | object[]): Promise<boolean> {
    const status = await post(this.query, message);
    // If the socket has opened meanwhile, it reports the status instead.
    if (!this.isOpen && !this.hasLeft) this.report(status);
    return typeof status === 'object';
  }
}
