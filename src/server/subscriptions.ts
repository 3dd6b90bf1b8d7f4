import { CLIENT_LOAD } from '../base/load-policy.ts';
import { UserError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import { RateLimit } from '../mapping/outputs/rate-limit.ts';
import { type EventValue, MAX_SUBSCRIPTIONS, type ReceivedMessage } from '../protocol/index.ts';
import type { Show } from '../show/show.ts';
import { type Client, encode } from './client.ts';
import { CpuBudget } from './cpu-budget.ts';
import type { History } from './history.ts';
import { rounded, Selection } from './selection.ts';
import type { SendQueue } from './send-queue.ts';

/** Lets a client whose frames have used up its processor budget still subscribe to fewer. */
const SUBSCRIBE_GRACE_MS = 1000;

type Request = ReceivedMessage<'subscribe'>;
type Id = Request['id'];

/** The clients with equal subscriptions. They get the same frames, and each frame is encoded once for all of them. */
interface Group {
  key: string;
  id: Id;
  selection: Selection;
  rateLimit: RateLimit;
  members: Set<Client>;
  /** Members that have had no frame yet. They get the next one, however low the rate. */
  newcomers: Set<Client>;
  wasEmpty: boolean;
}

/** One subscription of one client. It has no group while its history is being encoded. */
interface Subscription {
  group?: Group;
}

/** Keeps every client's subscriptions, and sends them their frames and events. */
export class Subscriptions {
  private readonly groups = new Map<string, Group>();
  private readonly selections = new Map<string, { selection: Selection; groups: number }>();
  private readonly byClient = new Map<Client, Map<Id, Subscription>>();
  private readonly cpuBudget = new CpuBudget(CLIENT_LOAD.cpuShareAll);
  private frameNumber = 0;
  /** Histories are encoded one at a time, so that many pages which reload together do not delay the show. */
  private historyQueue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly show: Show,
    private readonly history: History,
    private readonly sendQueue: SendQueue,
  ) {}

  /** Replaces the client's subscription with the same id. A path that can never match is reported, and the rest apply. */
  async subscribe(client: Client, request: Request): Promise<void> {
    const { id, paths, history } = request;
    const own = this.byClient.get(client) ?? new Map<Id, Subscription>();
    const start = performance.now();
    if (paths.length > 0 && client.cpuBudget.isSpent(start + SUBSCRIBE_GRACE_MS))
      throw new UserError('These subscriptions come too fast, or are too wide. Wait a few seconds, and send one.');
    if (paths.length > 0 && !own.has(id) && own.size >= MAX_SUBSCRIPTIONS)
      throw new UserError(`A connection has at most ${MAX_SUBSCRIPTIONS} subscriptions. Put several paths in one.`);
    this.leave(client, own.get(id));
    own.delete(id);
    if (paths.length === 0) return;
    const subscription: Subscription = {};
    this.byClient.set(client, own.set(id, subscription));
    if (history) {
      const isWanted = (): boolean => this.byClient.get(client)?.get(id) === subscription;
      const encoding = this.historyQueue.then(() =>
        isWanted() ? this.history.encode(request, client.cpuBudget) : undefined,
      );
      this.historyQueue = encoding.catch(() => {});
      const text = await encoding;
      if (!text || !isWanted()) return;
      client.send(text);
    }
    const joinedAt = performance.now();
    subscription.group = this.join(client, request);
    for (const problem of subscription.group.selection.problems())
      client.send({ type: 'error', id, message: `paths: ${problem}` });
    client.cpuBudget.spend(joinedAt, performance.now());
  }

  remove(client: Client): void {
    for (const subscription of this.byClient.get(client)?.values() ?? []) this.leave(client, subscription);
    this.byClient.delete(client);
  }

  /** Resolves every subscription again, after the cast or the published values have changed. */
  bind(): void {
    for (const { selection } of this.selections.values()) selection.bind();
  }

  sendFrames(time: Seconds, table: Float64Array): void {
    if (this.groups.size === 0) return;
    this.frameNumber++;
    for (const group of this.groups.values()) {
      const isDue = group.rateLimit.isDue(this.show.realTime);
      if (!isDue && group.newcomers.size === 0) continue;
      // A subscription with an id that matches only events is not sent one empty frame after another.
      const isIdle = group.id !== undefined && group.selection.isEmpty && group.wasEmpty;
      this.sendFrame(group, isDue && !isIdle ? group.members : group.newcomers, time, table);
    }
  }

  sendEvent(path: string, value: EventValue, time: Seconds): void {
    for (const { id, selection, members } of this.groups.values())
      if (selection.matches(path))
        this.sendQueue.postUrgently(
          encode({ type: 'event', id, time, path, value: rounded(value) }),
          [...members],
          members,
        );
  }

  private sendFrame(group: Group, wanting: Set<Client>, time: Seconds, table: Float64Array): void {
    if (wanting.size === 0) return;
    const start = performance.now();
    const clients = [...wanting].filter(({ isBehind }) => !isBehind);
    const payer = clients.find(({ cpuBudget }) => !cpuBudget.isSpent(start));
    if (!payer || this.cpuBudget.isSpent(start)) return;
    const id = group.id === undefined ? '' : `"id":${JSON.stringify(group.id)},`;
    const values = group.selection.encode(this.frameNumber, table);
    const text = Buffer.from(`{"type":"frame",${id}"time":${time},"values":${values}}`);
    this.sendQueue.post(text, clients, group.members);
    if (wanting === group.members) group.wasEmpty = group.selection.isEmpty;
    group.newcomers.clear();
    const end = performance.now();
    payer.cpuBudget.spend(start, end);
    this.cpuBudget.spend(start, end);
  }

  private join(client: Client, { id, paths, rate }: Request): Group {
    const key = JSON.stringify([id, rate, paths]);
    let group = this.groups.get(key);
    if (!group) {
      const pathsKey = JSON.stringify(paths);
      const shared = this.selections.get(pathsKey) ?? { selection: new Selection(this.show, paths), groups: 0 };
      shared.groups++;
      this.selections.set(pathsKey, shared);
      const [{ selection }, rateLimit] = [shared, new RateLimit(rate)];
      group = { key, id, selection, rateLimit, members: new Set(), newcomers: new Set(), wasEmpty: false };
      this.groups.set(key, group);
    }
    group.members.add(client);
    group.newcomers.add(client);
    return group;
  }

  private leave(client: Client, { group }: Subscription = {}): void {
    if (!group) return;
    group.members.delete(client);
    group.newcomers.delete(client);
    if (group.members.size > 0) return;
    this.groups.delete(group.key);
    const pathsKey = JSON.stringify(group.selection.paths);
    const shared = this.selections.get(pathsKey);
    if (shared && --shared.groups === 0) this.selections.delete(pathsKey);
  }
}
