import type { WebSocket } from 'ws';
import { CLIENT_LOAD } from '../base/load-policy.ts';
import { jsonInSlices, lazily } from '../base/slices.ts';
import { type Seconds, sixDigits } from '../base/units.ts';
import type { EngineListener } from '../engine/engine.ts';
import type { Feature } from '../features/core/layout.ts';
import type { NamedValue } from '../mapping/outputs/named-values.ts';
import { type FeatureDescription, type FeatureValue, PROTOCOL_VERSION, type ServerMessage } from '../protocol/index.ts';
import type { ShowController } from '../show/controller.ts';
import { curveOf, reportOf } from '../show/monitor.ts';
import type { Show } from '../show/show.ts';
import { isSimulated } from '../show/status.ts';
import { Allowance } from './allowance.ts';
import { Client } from './client.ts';
import { Outbox } from './outbox.ts';

const MAX_CLIENTS = 256;
const TRY_AGAIN_LATER = 1013;
/** How often clients are sent mappings, curves and any changed list of features. */
const UPDATE_MS = 100;

function* subscribableFeatures({ engine, outputs }: Show): Generator<FeatureDescription> {
  const named = [...outputs.named.all.values()];
  yield* engine.layout.list.each();
  for (const { path, kind } of named)
    yield { path, unit: '', range: [0, 1], kind, description: 'Published by a mapping' };
}

const describe = ({ path, unit, range, kind, description }: FeatureDescription): FeatureDescription => ({
  path,
  unit,
  range,
  kind,
  description,
});

const rounded = (value: FeatureValue): FeatureValue => (typeof value === 'number' ? sixDigits(value) : value);

/** Sends a show's frames and events to its WebSocket clients. */
export class Hub implements EngineListener {
  readonly clients = new Set<Client>();
  private readonly show: Show;
  private timer: NodeJS.Timeout | undefined;
  private readonly cpuBudget = new Allowance(CLIENT_LOAD.cpuShareAll);
  /** Increases whenever the list of features that can be subscribed to changes. */
  private listVersion = 0;
  private featuresJson: Promise<Buffer> | undefined;
  private isSendingLists = false;
  private named: NamedValue[] = [];
  private readonly sendQueue = new Outbox();

  constructor(private readonly controller: ShowController) {
    const { show } = controller;
    this.show = show;
    show.listeners.add(this);
    controller.onConfig.add(() => this.refreshNamedValues());
    show.outputs.named.onEvent = (path, value) => this.sendEvent(path, value, show.time ?? 0);
    show.outputs.onMidi = (output, bytes) =>
      this.broadcast(
        ({ watching }) => watching.midi,
        () => ({ type: 'midi', output, bytes }),
      );
  }

  accept(socket: WebSocket, mayChange: boolean): void {
    if (this.clients.size >= MAX_CLIENTS) {
      socket.close(TRY_AGAIN_LATER, `Tutti serves ${MAX_CLIENTS} clients at most.`);
      return;
    }
    const client = new Client(socket, this.controller, mayChange);
    this.clients.add(client);
    this.timer ??= setInterval(() => this.sendUpdates(), UPDATE_MS);
    socket.on('message', (data) => client.receive(data.toString()));
    socket.on('close', () => {
      this.clients.delete(client);
      if (this.clients.size > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    });
    // The client's messages wait until it has been sent its hello.
    socket.pause();
    void this.sendHello(client, mayChange).finally(() => socket.resume());
  }

  /** Everything that can be subscribed to now, as JSON. */
  features(): Promise<Buffer> {
    this.refreshNamedValues();
    this.featuresJson ??= jsonInSlices(lazily(subscribableFeatures(this.show), describe));
    return this.featuresJson;
  }

  layout(): void {
    this.bindClients();
    this.invalidateFeatureList();
  }

  event({ path }: Feature, value: number, time: Seconds): void {
    this.sendEvent(path, value, time);
  }

  tick(time: Seconds, frameValues: Float64Array): void {
    if (this.clients.size === 0) return;
    const { layout } = this.show.engine;
    const frames = new Map<string, Buffer>();
    for (const client of this.clients) {
      if (!client.wantsFrame) continue;
      let frame = frames.get(client.subscriptionKey);
      if (frame === undefined) {
        const start = performance.now();
        if (client.cpuBudget.isSpent(start) || this.cpuBudget.isSpent(start)) continue;
        // A feature's path needs no escaping, and joining text is several times as fast as building an object.
        const values = client.features.map(
          (each) => `"${each.path}":${JSON.stringify(rounded(layout.show(each, frameValues[each.slot])))}`,
        );
        for (const { path, value } of client.named)
          values.push(`${JSON.stringify(path)}:${JSON.stringify(rounded(value))}`);
        frame = Buffer.from(`{"type":"frame","time":${time},"values":{${values.join()}}}`);
        frames.set(client.subscriptionKey, frame);
        for (const cpuBudget of [client.cpuBudget, this.cpuBudget]) cpuBudget.spend(start, performance.now());
      }
      this.sendQueue.post(client, frame);
    }
  }

  private sendEvent(path: string, value: NonNullable<FeatureValue>, time: Seconds): void {
    const matchByKey = new Map<string, boolean>();
    this.broadcast(
      ({ subscriptionKey, matches }) =>
        matchByKey.get(subscriptionKey) ??
        matchByKey.set(subscriptionKey, matches?.(path) === true).get(subscriptionKey) === true,
      () => ({ type: 'event', time, path, value: rounded(value) ?? value }),
    );
  }

  /** Follows the values that mappings publish. Most edits leave them as they are, and clients are then not notified. */
  private refreshNamedValues(): void {
    const [before, named] = [this.named, [...this.show.outputs.named.all.values()]];
    if (named.length === before.length && named.every((each, i) => each === before[i])) return;
    this.named = named;
    this.bindClients();
    const listed = (all: NamedValue[]): string => String(all.map(({ path, kind }) => path + kind).sort());
    if (listed(named) !== listed(before)) this.invalidateFeatureList();
  }

  private bindClients(): void {
    const bound = new Map<string, Client>();
    for (const client of this.clients) {
      client.bind(bound.get(client.subscriptionKey));
      bound.set(client.subscriptionKey, client);
    }
  }

  private invalidateFeatureList(): void {
    this.listVersion++;
    this.featuresJson = undefined;
  }

  /** Adds the list of features to a message, and returns it with the version of that list. */
  private async withFeatures(message: object): Promise<{ text: Buffer; version: number }> {
    const features = this.features();
    const version = this.listVersion;
    return { text: await jsonInSlices({ ...message, features: await features }), version };
  }

  /** The hello bypasses the send queue, because replies to the client's own messages do too and must not overtake it. */
  private async sendHello(client: Client, mayChange: boolean): Promise<void> {
    const hello = { type: 'hello', version: PROTOCOL_VERSION, simulated: isSimulated(this.show), mayChange };
    const { text, version } = await this.withFeatures(hello);
    client.send(text);
    client.listVersion = version;
  }

  private async sendChangedFeatures(): Promise<void> {
    const outdated = [...this.clients].filter(
      ({ listVersion }) => listVersion !== undefined && listVersion < this.listVersion,
    );
    if (outdated.length === 0) return;
    const { text, version } = await this.withFeatures({ type: 'features' });
    for (const client of outdated) {
      this.sendQueue.post(client, text);
      client.listVersion = version;
    }
  }

  /** Sends the lists of features and mappings. They can be long, so they are serialized in slices. */
  private async sendLists(): Promise<void> {
    const { show } = this;
    await this.sendChangedFeatures();
    const wants = ({ watching, isBehind }: Client): boolean => watching.mappings && !isBehind;
    if (![...this.clients].some(wants)) return;
    const { mapper } = show.engine;
    const { mappings, scene = null } = mapper;
    const text = await jsonInSlices({ type: 'mappings', scene, mappings: lazily(mappings, reportOf) });
    // If the config was edited in the meantime, the list would mix the ids of two configs, so it is not sent.
    if (mappings === mapper.mappings)
      for (const client of this.clients) if (wants(client)) this.sendQueue.post(client, text);
  }

  private sendUpdates(): void {
    const { show } = this;
    this.refreshNamedValues();
    if (!this.isSendingLists) {
      this.isSendingLists = true;
      void this.sendLists().finally(() => {
        this.isSendingLists = false;
      });
    }
    for (const client of this.clients) {
      const curve = client.watching.pair && !client.isBehind && curveOf(show, client.watching.pair);
      if (curve) this.sendQueue.post(client, Buffer.from(JSON.stringify(curve)));
    }
  }

  private broadcast(wants: (client: Client) => boolean, message: () => ServerMessage): void {
    let text: Buffer | undefined;
    for (const client of this.clients) {
      if (!wants(client)) continue;
      text ??= Buffer.from(JSON.stringify(message()));
      this.sendQueue.post(client, text);
    }
  }
}
