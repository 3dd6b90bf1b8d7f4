import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EngineListener } from '../../engine/engine.ts';
import type { Feature } from '../../features/core/layout.ts';
import type { Show } from '../../show/show.ts';
import { CpuBudget } from '../cpu-budget.ts';
import { diffTrees, type Notice } from './notices.ts';
import type { Subscriber } from './subscriber.ts';
import { buildTree, type Node, nodeAt, type Work, writeJson } from './tree.ts';

/** The length of one slice of work. It is short enough not to delay a hit audibly. */
const SLICE_MS = 0.3;
/** The fractions of processor time for streaming values to all clients, and for answering HTTP queries. */
const [STREAMING_SHARE, QUERY_SHARE] = [0.2, 0.1];
const MAX_QUERIES = 64;
const CHUNK = 16 * 1024;

const ATTRIBUTES = ['FULL_PATH', 'CONTENTS', 'TYPE', 'ACCESS', 'VALUE', 'RANGE', 'DESCRIPTION'];
const COMMANDS = ['LISTEN', 'PATH_CHANGED', 'PATH_ADDED', 'PATH_REMOVED'];

export interface HttpReply {
  status: number;
  /** JSON, in pieces. */
  body: Buffer[];
}

const jsonReply = (status: number, body: object): HttpReply => ({ status, body: [Buffer.from(JSON.stringify(body))] });
export const errorReply = (status: number, error: string): HttpReply => jsonReply(status, { error });

async function inSlices<Result>(work: Work<Result>, ...budgets: CpuBudget[]): Promise<Result> {
  for (;;) {
    await nextTurn();
    const start = performance.now();
    let step = work.next();
    while (!step.done && performance.now() - start < SLICE_MS) step = work.next();
    for (const cpuBudget of budgets) cpuBudget.spend(start, performance.now());
    if (step.done) return step.value;
  }
}

/** The show as an OSCQuery address space. For a large cast that is megabytes, so all work is done in short slices. */
export class AddressSpace implements EngineListener {
  readonly subscribers = new Set<Subscriber>();
  private readonly streaming = new CpuBudget(STREAMING_SHARE);
  private readonly answering = new CpuBudget(QUERY_SHARE);
  private tree: Promise<Node> | undefined;
  private isStale = true;
  private queries = 0;

  constructor(
    private readonly show: Show,
    private readonly port: number,
  ) {}

  /** Marks the tree as outdated. It is called when the cast or the config changes. */
  readonly layout = (): void => {
    this.isStale = true;
  };

  event({ path }: Feature, value: number): void {
    for (const subscriber of this.subscribers) subscriber.event(path, value);
  }

  /** @param target A path, with an attribute as its query. */
  async query(target: string): Promise<HttpReply> {
    const [path, search = ''] = target.split('#')[0].split('?');
    const [attribute] = [...new URLSearchParams(search).keys()].filter((key) => key !== 'token');
    if (attribute === 'HOST_INFO') return jsonReply(200, this.hostInfo());
    if (attribute && !ATTRIBUTES.includes(attribute))
      return errorReply(400, `Tutti does not have that attribute. Ask for HOST_INFO, ${ATTRIBUTES.join(', ')}.`);
    if (this.queries >= MAX_QUERIES || this.answering.isSpent(performance.now()))
      return errorReply(503, 'Queries are arriving too fast. Wait a few seconds, and LISTEN for values instead.');
    this.queries++;
    try {
      const node = nodeAt(await this.current(), path);
      if (!node) return errorReply(404, 'Nothing has that path now. Ask for / to see what there is.');
      if (attribute === 'VALUE' && !(node.attributes.ACCESS & 1)) return { status: 204, body: [] };
      const body: Buffer[] = [];
      let text = '';
      const write = (piece: string): void => {
        text += piece;
        if (text.length < CHUNK) return;
        body.push(Buffer.from(text));
        text = '';
      };
      await inSlices(writeJson(node, write, attribute), this.answering);
      return { status: 200, body: [...body, Buffer.from(text)] };
    } finally {
      this.queries--;
    }
  }

  /**
   * Sends changes of the tree and of values. A subscriber that is still busy, or over its processor share, is skipped.
   */
  update(): void {
    const now = performance.now();
    if (this.streaming.isSpent(now)) return;
    for (const subscriber of this.subscribers)
      if (!subscriber.isUpdating && !subscriber.cpuBudget.isSpent(now)) void this.updateOne(subscriber);
  }

  private async updateOne(subscriber: Subscriber): Promise<void> {
    subscriber.isUpdating = true;
    try {
      await inSlices(subscriber.update(await this.current()), subscriber.cpuBudget, this.streaming);
    } finally {
      subscriber.isUpdating = false;
    }
  }

  private current(): Promise<Node> {
    if (this.isStale || !this.tree) this.tree = this.rebuild(this.tree);
    this.isStale = false;
    return this.tree;
  }

  private async rebuild(previous: Promise<Node> | undefined): Promise<Node> {
    const before = await previous;
    const root = await inSlices(buildTree(this.show), this.streaming);
    const notices: Notice[] = [];
    if (before && this.subscribers.size > 0) await inSlices(diffTrees(before, root, notices), this.streaming);
    for (const subscriber of this.subscribers) subscriber.notify(notices);
    return root;
  }

  private hostInfo(): object {
    const EXTENSIONS = Object.fromEntries([...ATTRIBUTES, ...COMMANDS].map((name) => [name, true]));
    return { NAME: 'Tutti', OSC_PORT: this.port, OSC_TRANSPORT: 'UDP', EXTENSIONS };
  }
}
