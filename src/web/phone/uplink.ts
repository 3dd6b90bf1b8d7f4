export type UplinkState = 'connected' | 'unreachable' | 'refused';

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

/** Four decimals keep a tenth of a millisecond and of a milli-g. More would crowd the Wi-Fi, and be slow to read. */
const roundNumbers = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toFixed(4)) : value;

/**
 * Sends samples by WebSocket, or by POST while that is down: Safari refuses a self-signed certificate for WebSocket.
 * It reports `connected` only when Tutti answers, because a dead socket stays open and accepts data for a long time.
 * Browsers do not expose WebSocket pings, so it sends the text `ping`, which Tutti answers with `pong`.
 */
export class Uplink {
  private readonly query = `?code=${encodeURIComponent(location.hash.slice(1))}`;
  private socket: WebSocket | undefined;
  private waiting: object[] = [];
  private postAfter = 0;
  private pingAfter = 0;
  /** When the connection attempt or the ping that is still unanswered was made. */
  private unansweredSince: number | undefined;

  constructor(private readonly report: (state: UplinkState) => void) {
    this.connect();
  }

  send(sample: object): void {
    this.waiting = [...this.waiting.slice(-MAX_WAITING), sample];
    this.checkSocket();
    if (this.socket?.readyState === WebSocket.OPEN)
      this.socket.send(JSON.stringify(this.waiting.splice(0), roundNumbers));
    else void this.post();
  }

  private checkSocket(): void {
    const { socket } = this;
    if (!socket) return;
    const now = performance.now();
    const silence = now - (this.unansweredSince ?? now);
    const isOpen = socket.readyState === WebSocket.OPEN;
    const isClogged = socket.bufferedAmount > MAX_BUFFERED_BYTES;
    if (isOpen && (silence > TIMEOUT_MS || isClogged)) this.report('unreachable');
    if (silence > RECONNECT_MS || isClogged) this.connect();
    else if (isOpen && this.unansweredSince === undefined && now >= this.pingAfter) {
      this.unansweredSince = now;
      this.pingAfter = now + PING_MS;
      socket.send('ping');
    }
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
        if (data !== 'pong') return;
        this.unansweredSince = undefined;
        this.report('connected');
      };
      socket.onclose = () => setTimeout(() => this.socket === socket && this.connect(), RETRY_MS);
    } catch {
      // Early Safari 15 throws, as it does not count a WebSocket as 'self' in the page's security policy.
    }
  }

  private async post(): Promise<void> {
    if (performance.now() < this.postAfter) return;
    this.postAfter = Infinity;
    const body = JSON.stringify(this.waiting.splice(0), roundNumbers);
    // `AbortSignal.timeout` came in Safari 16.
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), TIMEOUT_MS);
    const response = await fetch(`/${this.query}`, { method: 'POST', body, signal: timeout.signal }).catch(
      () => undefined,
    );
    clearTimeout(timer);
    this.postAfter = performance.now() + (response?.ok ? POST_MS : RETRY_MS);
    // If the socket has opened meanwhile, it reports the state instead.
    if (this.socket?.readyState === WebSocket.OPEN) return;
    this.report(response?.ok ? 'connected' : response?.status === 403 ? 'refused' : 'unreachable');
  }
}
