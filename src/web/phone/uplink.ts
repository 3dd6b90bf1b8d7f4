export type UplinkState = 'connected' | 'unreachable' | 'refused';

const RETRY_MS = 1000;
const POST_MS = 40;
const TIMEOUT_MS = 2000;
/**
 * Above this many unsent bytes the socket is replaced and its samples dropped, because late movement is worse than
 * none.
 */
const MAX_BUFFERED_BYTES = 16 * 1024;
const MAX_WAITING = 30;

/** Four decimals keep a tenth of a millisecond and of a milli-g. More would crowd the Wi-Fi, and be slow to read. */
const roundNumbers = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toFixed(4)) : value;

/** Sends samples by WebSocket, or by POST while that is down: Safari refuses a self-signed certificate for WebSocket. */
export class Uplink {
  private readonly query = `?code=${encodeURIComponent(location.hash.slice(1))}`;
  private socket: WebSocket | undefined;
  private waiting: object[] = [];
  private postAfter = 0;

  constructor(private readonly report: (state: UplinkState) => void) {
    this.connect();
  }

  send(sample: object): void {
    const { socket } = this;
    this.waiting = [...this.waiting.slice(-MAX_WAITING), sample];
    if (socket?.readyState !== WebSocket.OPEN) void this.post();
    else if (socket.bufferedAmount > MAX_BUFFERED_BYTES) {
      this.report('unreachable');
      this.connect();
    } else {
      socket.send(JSON.stringify(this.waiting.splice(0), roundNumbers));
      this.report('connected');
    }
  }

  private connect(): void {
    this.socket?.close();
    try {
      const socket = new WebSocket(`wss://${location.host}/${this.query}`);
      this.socket = socket;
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
    this.report(response?.ok ? 'connected' : response?.status === 403 ? 'refused' : 'unreachable');
  }
}
