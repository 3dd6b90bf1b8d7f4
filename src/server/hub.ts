import type { WebSocket } from 'ws';
import { statusIntervalFor } from '../base/load-policy.ts';
import { UserError } from '../base/problem.ts';
import { jsonInSlices, lazily } from '../base/slices.ts';
import type { Seconds } from '../base/units.ts';
import type { EngineListener } from '../engine/engine.ts';
import type { Feature } from '../features/core/layout.ts';
import { NEEDS_TOKEN } from '../net/trust.ts';
import { ClientMessage, PROTOCOL_VERSION, type ReceivedMessage } from '../protocol/index.ts';
import type { ShowController } from '../show/controller.ts';
import { curveOf, mappingsByEntry, midiStateOf, reportOf } from '../show/monitor.ts';
import type { Show } from '../show/show.ts';
import { isSimulated } from '../show/status.ts';
import { Client, encode } from './client.ts';
import { FeatureDirectory } from './feature-directory.ts';
import { parseMessage } from './fields.ts';
import { History } from './history.ts';
import { SendQueue } from './send-queue.ts';
import { Subscriptions } from './subscriptions.ts';
import { type Watchable, Watches } from './watches.ts';

const MAX_CLIENTS = 256;
const TRY_AGAIN_LATER = 1013;
/** How often clients are sent mappings, curves and any changed list of features. */
const UPDATE_MS = 100;
const EXAMPLE = '{"type":"subscribe","paths":["/ensemble/*"],"rate":30}';

/** What clients can watch, which the HTTP routes serve too. */
export interface HubSources {
  /** The status as JSON. */
  status(mayChange: boolean): Promise<Buffer>;
  /** Throws a `UserError` if this client cannot watch that URL. */
  route(url: string, mayChange: boolean): Watchable;
}

const statusKey = (mayChange: boolean): string => (mayChange ? 'full status' : 'public status');

/** Serves a show to its WebSocket clients. */
export class Hub implements EngineListener {
  readonly clients = new Set<Client>();
  readonly directory: FeatureDirectory;
  private readonly show: Show;
  private readonly sendQueue = new SendQueue();
  private readonly history = new History();
  private readonly watches = new Watches(this.sendQueue);
  private readonly subscriptions: Subscriptions;
  private timer: NodeJS.Timeout | undefined;
  private isSendingLists = false;

  constructor(
    private readonly controller: ShowController,
    private readonly sources: HubSources,
  ) {
    const { show } = controller;
    this.show = show;
    this.subscriptions = new Subscriptions(show, this.history, this.sendQueue);
    this.directory = new FeatureDirectory(show, () => this.subscriptions.bind());
    show.listeners.add(this);
    controller.onConfig.add(() => {
      this.directory.checkNamedValues();
      this.pushStatus();
    });
    show.outputs.named.onEvent = (path, value) => this.subscriptions.sendEvent(path, value, show.time ?? 0);
    show.outputs.onMidi = (output, bytes) => {
      const watchers = this.clientsThat(({ watching }) => watching.midi);
      if (watchers.length > 0) this.sendQueue.postUrgently(encode({ type: 'midi', output, bytes }), watchers);
    };
  }

  accept(socket: WebSocket, mayChange: boolean): void {
    if (this.clients.size >= MAX_CLIENTS) {
      socket.close(TRY_AGAIN_LATER, `Tutti serves ${MAX_CLIENTS} clients at most.`);
      return;
    }
    const client = new Client(socket, mayChange);
    this.clients.add(client);
    this.timer ??= setInterval(() => this.sendUpdates(), UPDATE_MS);
    socket.on('message', (data) => this.receive(client, data.toString()));
    socket.on('close', () => this.remove(client));
    // The client's messages wait until it has been sent its hello.
    socket.pause();
    void this.sendHello(client).finally(() => socket.resume());
  }

  /** Sends the status now if it has changed, and not only at the next regular check. */
  pushStatus(): void {
    for (const mayChange of [true, false]) void this.watches.refresh(statusKey(mayChange));
  }

  layout(): void {
    this.directory.castChanged();
  }

  event({ path }: Feature, value: number, time: Seconds): void {
    this.subscriptions.sendEvent(path, value, time);
    this.history.addEvent(path, value);
  }

  tick(time: Seconds, table: Float64Array): void {
    this.subscriptions.sendFrames(time, table);
    this.history.addFrame(time, table, this.show.engine.layout);
  }

  private remove(client: Client): void {
    this.clients.delete(client);
    this.subscriptions.remove(client);
    this.watches.set(client, []);
    if (this.clients.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private async receive(client: Client, text: string): Promise<void> {
    let id: ReceivedMessage<'subscribe'>['id'];
    try {
      const message = parseMessage(ClientMessage, JSON.parse(text));
      if (message.type === 'subscribe') {
        id = message.id;
        await this.subscriptions.subscribe(client, message);
      } else if (message.type === 'watch') this.watch(client, message);
      else if (message.type === 'ping') await this.answerPing(client);
      else if (!client.mayChange) throw new UserError(NEEDS_TOKEN);
      else {
        await this.controller.run(message);
        if (message.type !== 'input') this.pushStatus();
      }
    } catch (error) {
      if (error instanceof SyntaxError)
        client.send({ type: 'error', message: `That is not JSON. Send, for example, ${EXAMPLE}` });
      else if (error instanceof UserError) client.send({ type: 'error', id, message: error.message });
      else throw error;
    }
  }

  /** A route that cannot be watched is reported, and the rest of the message still takes effect. */
  private watch(client: Client, message: ReceivedMessage<'watch'>): void {
    if (message.midi && !client.watching.midi) for (const state of midiStateOf(this.show)) client.send(state);
    client.watching = message;
    const watchables = message.routes.flatMap((url) => {
      try {
        return this.sources.route(url, client.mayChange);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        client.send({ type: 'reply', url, error: error.message });
        return [];
      }
    });
    this.watches.set(client, message.status ? [this.statusFor(client), ...watchables] : watchables);
  }

  private statusFor({ mayChange }: Client): Watchable {
    return {
      key: statusKey(mayChange),
      read: async () => jsonInSlices({ type: 'status', status: await this.sources.status(mayChange) }),
      refreshMs: () => statusIntervalFor(this.show.engine.layout.sensors.length),
    };
  }

  private async answerPing(client: Client): Promise<void> {
    if (client.watching.status) await this.watches.refresh(statusKey(client.mayChange));
    this.sendQueue.post(encode({ type: 'pong' }), [client]);
  }

  /** The hello bypasses the send queue, because replies to the client's own messages do too and must not overtake it. */
  private async sendHello(client: Client): Promise<void> {
    const { mayChange } = client;
    const hello = { type: 'hello', version: PROTOCOL_VERSION, simulated: isSimulated(this.show), mayChange };
    const { text, version } = await this.directory.addTo(hello);
    client.send(text);
    client.listVersion = version;
  }

  private async sendChangedFeatures(): Promise<void> {
    const { directory } = this;
    const outdated = this.clientsThat(({ listVersion = directory.version }) => listVersion < directory.version);
    if (outdated.length === 0) return;
    const { text, version } = await directory.addTo({ type: 'features' });
    this.sendQueue.post(text, outdated);
    for (const client of outdated) client.listVersion = version;
  }

  /** Sends the lists of features and mappings. They can be long, so they are serialized in slices. */
  private async sendLists(): Promise<void> {
    await this.sendChangedFeatures();
    const watchers = (): Client[] => this.clientsThat((client) => client.watching.mappings && !client.isBehind);
    if (watchers().length === 0) return;
    const { mapper } = this.show.engine;
    const { mappings, scene = null } = mapper;
    const text = await jsonInSlices({ type: 'mappings', scene, mappings: lazily(mappingsByEntry(mappings), reportOf) });
    // If the config was edited in the meantime, the list would mix the ids of two configs, so it is not sent.
    if (mappings === mapper.mappings) this.sendQueue.post(text, watchers());
  }

  private sendUpdates(): void {
    this.directory.checkNamedValues();
    if (!this.isSendingLists) {
      this.isSendingLists = true;
      void this.sendLists().finally(() => {
        this.isSendingLists = false;
      });
    }
    for (const client of this.clients) {
      const curve = client.watching.pair && !client.isBehind && curveOf(this.show, client.watching.pair);
      if (curve) this.sendQueue.post(encode(curve), [client]);
    }
  }

  private clientsThat(condition: (client: Client) => boolean | undefined): Client[] {
    return [...this.clients].filter(condition);
  }
}
