import type { Writable } from 'node:stream';
import type { WebSocket } from 'ws';
import { OscMessage } from '../../mapping/outputs/osc-packer.ts';
import { CpuBudget } from '../cpu-budget.ts';
import { type Notice, textOf } from './notices.ts';
import { isBeat, type Node, nodeAt, type Reading, type Work } from './tree.ts';

/** A client with this much unsent data skips values. At the larger amount it is disconnected. */
const SKIP_ABOVE_BYTES = 64 * 1024;
const DISCONNECT_ABOVE_BYTES = 4 * 1024 * 1024;
/** The fraction of processor time that one client's values may use. */
const CPU_SHARE = 0.1;
const MAX_PATHS = 20_000;
const MAX_PATH = 256;
/** A client that has this many notices still to read is disconnected. It reads the whole tree when it returns. */
const MAX_NOTICES = 200_000;
/** Chataigne ignores a value that equals the last, so an event as strong as the last is made this much weaker. */
const NUDGE = 1e-5;

interface Subscription {
  message: OscMessage;
  sent: Reading;
  /** The strength of the last event that was sent. */
  strength?: number;
  /** Its node, and the tree in which that was found. */
  node?: Node;
  root?: Node;
}

/** One client's WebSocket and its subscriptions. A subscription is kept while its dancer is away. */
export class Subscriber {
  readonly cpuBudget = new CpuBudget(CPU_SHARE);
  isUpdating = false;
  private readonly paths = new Map<string, Subscription>();
  /** Changes of the tree that are still to be sent. A large cast has too many to send at once. */
  private notices: Notice[] = [];
  private sentNotices = 0;

  /** @param stream The connection under the socket. */
  constructor(
    private readonly socket: WebSocket,
    private readonly stream: Writable,
  ) {}

  listen(path: string): void {
    if (this.paths.size < MAX_PATHS && path.length <= MAX_PATH && /^\/[!-~]+$/.test(path))
      this.paths.set(path, {
        message: new OscMessage(path, /^\/tutti\/(mute\/|solo\/|hold$)/.test(path) ? ['bool'] : []),
        sent: null,
      });
  }

  ignore(path: string): void {
    this.paths.delete(path);
  }

  event(path: string, value: number): void {
    const subscription = this.paths.get(path);
    if (!subscription) return;
    const isRepeat = !isBeat(path) && Math.fround(value) === subscription.strength;
    const strength = Math.fround(isRepeat ? value - NUDGE : value);
    subscription.strength = strength;
    // Deferred, so that the OSC and MIDI outputs send the event first.
    setImmediate(() => this.sendValue(subscription, strength));
  }

  notify(notices: readonly Notice[]): void {
    this.notices = this.notices.slice(this.sentNotices).concat(notices);
    this.sentNotices = 0;
    if (this.notices.length > MAX_NOTICES) this.socket.terminate();
  }

  /** Sends what has changed. Chataigne reads no bundles here, so each value is a message of its own. */
  *update(root: Node): Work<void> {
    while (this.sentNotices < this.notices.length) {
      if (this.socket.bufferedAmount > SKIP_ABOVE_BYTES) return;
      this.send(textOf(this.notices[this.sentNotices++]));
      yield;
    }
    if (this.sentNotices > 0) this.notify([]);
    for (const [path, subscription] of this.paths) {
      if (this.socket.bufferedAmount > SKIP_ABOVE_BYTES) return;
      if (subscription.root !== root) Object.assign(subscription, { root, node: nodeAt(root, path) });
      const value = subscription.node?.read?.() ?? null;
      if (value !== null && value !== subscription.sent) this.sendValue(subscription, value);
      subscription.sent = value;
      yield;
    }
  }

  private send(data: string | Buffer): void {
    const { socket, stream } = this;
    // Writes are batched, because a system call for each value would dominate the cost.
    if (!stream.writableCorked) {
      stream.cork();
      queueMicrotask(() => stream.uncork());
    }
    if (socket.bufferedAmount > DISCONNECT_ABOVE_BYTES) socket.terminate();
    else if (socket.readyState === socket.OPEN) socket.send(data);
  }

  private sendValue({ message }: Subscription, value: NonNullable<Reading>): void {
    this.send(Buffer.from(message.encodeValue(typeof value === 'boolean' ? Number(value) : value)));
  }
}
