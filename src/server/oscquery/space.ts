import { setImmediate as turn } from 'node:timers/promises';
import type { EngineListener } from '../../engine/engine.ts';
import type { Feature } from '../../features/core/layout.ts';
import type { Show } from '../../show/show.ts';
import { Allowance } from '../allowance.ts';
import type { Listener } from './listener.ts';
import { compare, describe, type Node, type Notice, nodeAt, treeOf, type Work } from './tree.ts';

/** Short enough that a hit which arrives meanwhile is not heard to be late. */
const SLICE_MS = 0.3;
/** Of the processor: for the values of all clients together, and for their questions. */
const [STREAMING, ANSWERING] = [0.2, 0.1];
const MAX_QUESTIONS = 64;
const CHUNK = 16 * 1024;

const ATTRIBUTES = ['FULL_PATH', 'CONTENTS', 'TYPE', 'ACCESS', 'VALUE', 'RANGE', 'DESCRIPTION'];
const NOTICES = ['LISTEN', 'PATH_CHANGED', 'PATH_ADDED', 'PATH_REMOVED'];

export interface Answer {
  status: number;
  /** JSON, in pieces. */
  body: Buffer[];
}

const answer = (status: number, body: object): Answer => ({ status, body: [Buffer.from(JSON.stringify(body))] });
export const refusal = (status: number, error: string): Answer => answer(status, { error });

async function inSlices<Result>(work: Work<Result>, ...allowances: Allowance[]): Promise<Result> {
  for (;;) {
    await turn();
    const start = performance.now();
    let step = work.next();
    while (!step.done && performance.now() - start < SLICE_MS) step = work.next();
    for (const allowance of allowances) allowance.spend(start, performance.now());
    if (step.done) return step.value;
  }
}

/** A show as OSCQuery's address space. A large cast's is megabytes, so all its work is done a little at a time. */
export class Space implements EngineListener {
  readonly listeners = new Set<Listener>();
  private readonly streaming = new Allowance(STREAMING);
  private readonly answering = new Allowance(ANSWERING);
  private tree: Promise<Node> | undefined;
  private isStale = true;
  private questions = 0;

  constructor(
    private readonly show: Show,
    private readonly port: number,
  ) {}

  /** Also for a config that has changed. */
  readonly layout = (): void => {
    this.isStale = true;
  };

  event({ path }: Feature, value: number): void {
    for (const listener of this.listeners) listener.event(path, value);
  }

  /** @param target A path, with an attribute as its query. */
  async ask(target: string): Promise<Answer> {
    const [path, query = ''] = target.split('#')[0].split('?');
    const [attribute] = [...new URLSearchParams(query).keys()].filter((key) => key !== 'token');
    if (attribute === 'HOST_INFO') return answer(200, this.hostInfo());
    if (attribute && !ATTRIBUTES.includes(attribute))
      return refusal(400, `Tutti does not have that attribute. Ask for HOST_INFO, ${ATTRIBUTES.join(', ')}.`);
    if (this.questions >= MAX_QUESTIONS || this.answering.isSpent(performance.now()))
      return refusal(503, 'These questions come too fast. Wait a few seconds, and LISTEN for values instead.');
    this.questions++;
    try {
      const node = nodeAt(await this.current(), path);
      if (!node) return refusal(404, 'Nothing has that path now. Ask for / to see what there is.');
      if (attribute === 'VALUE' && !(node.attributes.ACCESS & 1)) return { status: 204, body: [] };
      const body: Buffer[] = [];
      let text = '';
      const write = (piece: string): void => {
        text += piece;
        if (text.length < CHUNK) return;
        body.push(Buffer.from(text));
        text = '';
      };
      await inSlices(describe(node, write, attribute), this.answering);
      return { status: 200, body: [...body, Buffer.from(text)] };
    } finally {
      this.questions--;
    }
  }

  /** Tells listeners of a changed cast, and of changed values. One whose last round is not done or paid for misses this. */
  update(): void {
    const now = performance.now();
    if (this.streaming.isSpent(now)) return;
    for (const listener of this.listeners)
      if (!listener.isUpdating && !listener.allowance.isSpent(now)) void this.updateOne(listener);
  }

  private async updateOne(listener: Listener): Promise<void> {
    listener.isUpdating = true;
    try {
      await inSlices(listener.update(await this.current()), listener.allowance, this.streaming);
    } finally {
      listener.isUpdating = false;
    }
  }

  private current(): Promise<Node> {
    if (this.isStale || !this.tree) this.tree = this.rebuild(this.tree);
    this.isStale = false;
    return this.tree;
  }

  private async rebuild(previous: Promise<Node> | undefined): Promise<Node> {
    const before = await previous;
    const root = await inSlices(treeOf(this.show), this.streaming);
    const notices: Notice[] = [];
    if (before && this.listeners.size > 0) await inSlices(compare(before, root, notices), this.streaming);
    for (const notice of notices) for (const listener of this.listeners) listener.send(JSON.stringify(notice));
    return root;
  }

  private hostInfo(): object {
    const EXTENSIONS = Object.fromEntries([...ATTRIBUTES, ...NOTICES].map((name) => [name, true]));
    return { NAME: 'Tutti', OSC_PORT: this.port, OSC_TRANSPORT: 'UDP', EXTENSIONS };
  }
}
