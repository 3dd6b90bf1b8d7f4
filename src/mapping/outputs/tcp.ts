import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, Fault, type Log, messageOf } from '../../base/problem.ts';
import { framed } from '../../ingest/sources/network/osc-stream.ts';
import { localNetworkHint } from '../../net/local-network.ts';
import type { OscConfig } from './schema.ts';

const RETRY_MS = 500;
const CONNECT_MS = 2000;
const KEEP_ALIVE_MS = 2000;
/** A warning is logged when the receiver has read nothing for this long. */
const STALL_MS = 2000;
const CLOSE_TIMEOUT_MS = 200;
/** Events and gates wait for a slow receiver, up to this many bytes. */
const MAX_QUEUED_BYTES = 64 * 1024;
const BUNDLE_HEAD = 16;

/**
 * liblo detects SLIP from a stream's first bytes, but not if they begin a bundle. So the first message is sent alone.
 */
function splitFirstMessage(packet: Buffer): Buffer[] {
  if (packet.toString('latin1', 0, 1) !== '#') return [packet];
  const end = BUNDLE_HEAD + 4 + packet.readUInt32BE(BUNDLE_HEAD);
  const rest = end < packet.length ? [Buffer.concat([packet.subarray(0, BUNDLE_HEAD), packet.subarray(end)])] : [];
  return [packet.subarray(BUNDLE_HEAD + 4, end), ...rest];
}

/** Sends packets over one connection, which is made again whenever it breaks. */
export class TcpSender {
  readonly fault: Fault;
  isOpen = false;
  private socket: Socket | undefined;
  private timer: NodeJS.Timeout | undefined;
  private stalledAt: number | undefined;
  private hasSent = false;
  private closed = false;

  constructor(
    private readonly title: string,
    private readonly config: Pick<OscConfig, 'host' | 'port' | 'framing'>,
    log: Log,
  ) {
    this.fault = new Fault(log);
  }

  /** Whether everything sent so far has left the socket's buffer. */
  isReady(): boolean {
    const { socket, fault, title } = this;
    if (!socket || !this.isOpen) return false;
    if (socket.writableLength === 0 || socket.writableCorked) {
      if (fault.message) fault.clear(`${title} is being read again.`);
      this.stalledAt = undefined;
      return true;
    }
    this.stalledAt ??= performance.now();
    if (performance.now() - this.stalledAt > STALL_MS)
      fault.raise(`${title} is not being read. Check the receiver. It gets the newest values when it reads again.`);
    return false;
  }

  async open(): Promise<void> {
    const { host, port } = this.config;
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS });
    let problem = `has lost ${host}:${port}`;
    let fix = 'Start the receiver, and set it to TCP';
    this.socket = socket;
    this.timer = setTimeout(() => socket.destroy(new Error('no answer')), CONNECT_MS);
    // Replies are read and discarded. Otherwise the receiver would block once its send buffer filled.
    socket.resume().on('error', (error) => {
      if (!this.isOpen) problem = `cannot reach ${host}:${port} (${codeOf(error) ?? messageOf(error)})`;
      fix = localNetworkHint(error) ?? fix;
    });
    socket.on('close', () => this.retry(`${problem}. ${fix}`));
    await new Promise<void>((resolve) => {
      socket.on('close', resolve).on('connect', () => {
        clearTimeout(this.timer);
        this.isOpen = true;
        this.hasSent = false;
        this.stalledAt = undefined;
        if (this.fault.message) this.fault.clear(`${this.title} has reached ${host}:${port}.`);
        resolve();
      });
    });
  }

  /** Returns whether the packet was accepted. Packets from one turn of the event loop are written together. */
  send(packet: Buffer): boolean {
    const { socket } = this;
    if (!socket || !this.isOpen || (!socket.writableCorked && socket.writableLength > MAX_QUEUED_BYTES)) return false;
    if (!socket.writableCorked && socket.writableLength === 0) {
      socket.cork();
      queueMicrotask(() => socket.uncork());
    }
    for (const part of this.hasSent ? [packet] : splitFirstMessage(packet))
      socket.write(framed(part, this.config.framing));
    this.hasSent = true;
    return true;
  }

  async close(): Promise<void> {
    const { socket, isOpen } = this;
    this.closed = true;
    this.isOpen = false;
    clearTimeout(this.timer);
    if (socket && isOpen) await Promise.race([once(socket.end(), 'finish').catch(() => {}), sleep(CLOSE_TIMEOUT_MS)]);
    socket?.destroy();
  }

  private retry(problem: string): void {
    clearTimeout(this.timer);
    if (this.closed) return;
    const shouldWarn = this.isOpen || !this.fault.message;
    this.isOpen = false;
    if (shouldWarn) this.fault.raise(`${this.title} ${problem}. Tutti keeps trying, and the rest runs.`);
    this.timer = setTimeout(() => this.open(), RETRY_MS);
  }
}
