import { createSocket, type Socket, type SocketOptions } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { codeOf, Fault, type Log, messageOf } from '../../base/problem.ts';
import { localNetworkHint } from '../../net/local-network.ts';

const RETRY_MS = 2000;
/** With more datagrams than this queued, new ones are dropped instead of being sent late. */
const MAX_QUEUED = 512;

/** Sends datagrams to one host. Its name is looked up once, so that a slow resolver never delays a message. */
export class UdpSender {
  readonly fault: Fault;
  private socket: Socket | undefined;
  private address = '';
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private failedAt = 0;

  constructor(
    private readonly title: string,
    private readonly host: string,
    private readonly port: number,
    log: Log,
  ) {
    this.fault = new Fault(log);
  }

  get isOpen(): boolean {
    return this.socket !== undefined;
  }

  /** UDP has no backpressure, so an open socket is always ready. */
  isReady(): boolean {
    return this.isOpen;
  }

  async open(): Promise<void> {
    try {
      // Music software listens on IPv4, also where "localhost" resolves to IPv6 first.
      const found = await lookup(this.host, { all: true });
      const { address, family } = found.find((entry) => entry.family === 4) ?? found[0];
      if (this.closed) return;
      this.address = address;
      // Node's own lookup is asynchronous even for an IP address, which would delay every datagram.
      const known: SocketOptions['lookup'] = (literal, _, answer) => answer(null, literal, family);
      this.socket = createSocket({ type: family === 6 ? 'udp6' : 'udp4', lookup: known })
        .on('error', this.onSent)
        .bind();
      if (this.fault.message) this.fault.clear(`${this.title} has found ${this.host}.`);
    } catch {
      if (this.closed) return;
      this.fault.raise(
        `${this.title} cannot find ${this.host}. Check the name, or use its IP address. Tutti keeps trying.`,
      );
      this.timer = setTimeout(() => this.open(), RETRY_MS);
    }
  }

  /** Returns whether the datagram was taken. */
  send(datagram: Buffer): boolean {
    if (!this.socket || this.socket.getSendQueueCount() > MAX_QUEUED) return false;
    this.socket.send(datagram, this.port, this.address, this.onSent);
    return true;
  }

  async close(): Promise<void> {
    const { socket } = this;
    this.closed = true;
    this.socket = undefined;
    clearTimeout(this.timer);
    // One turn of the event loop lets the last datagrams out.
    await new Promise(setImmediate);
    if (socket) await new Promise<void>((resolve) => socket.close(resolve));
  }

  private readonly onSent = (error: Error | null): void => {
    if (error) {
      this.failedAt = performance.now();
      const reason = codeOf(error) ?? messageOf(error);
      const fix = localNetworkHint(error) ?? 'Check the network';
      this.fault.raise(`${this.title} cannot send to ${this.host} (${reason}). ${fix}. Tutti keeps trying.`);
    } else if (this.fault.message && performance.now() - this.failedAt > RETRY_MS)
      this.fault.clear(`${this.title} is sending again.`);
  };
}
