import type {
  ClientMessage,
  CommandFields,
  CommandName,
  FeatureDescription,
  FeatureValue,
  FieldsOf,
  ReplyOf,
  RouteName,
  ServerMessage,
  Status,
  WatchableRouteName,
} from '../protocol/index.ts';
import { pathOf, type RequestArguments, type ResultOf, request, TuttiError, type WithFields } from './http.ts';
import { ReconnectingSocket, type State, type WebSocketClass } from './socket.ts';
import {
  type FeatureEvent,
  type Frame,
  type SubscribeOptions,
  Subscriptions,
  type Unsubscribe,
} from './subscriptions.ts';
import { type Watched, Watches } from './watches.ts';

export interface ConnectOptions {
  /** The token that Tutti prints. Watching needs none. */
  token?: string;
  /** Told of a path that matches nothing, and of a server that does not answer. The default is `console.warn`. */
  onError?: (error: TuttiError) => void;
  /** A WebSocket class to use in place of the environment's own. */
  WebSocket?: WebSocketClass;
}

/** A command that has waited this long for those before it is dropped, because a late cue is worse than none. */
const COMMAND_TIMEOUT_MS = 5000;

/** A method for each command. It resolves when Tutti has carried the command out, and rejects with a `TuttiError`. */
export type Commands = { [Name in CommandName]: (...fields: WithFields<CommandFields<Name>>) => Promise<void> };

/** A connection to Tutti. It reconnects by itself, and then subscribes again. */
export class Tutti {
  /** Tutti's address, such as `http://127.0.0.1:8440`. */
  readonly url: string;
  state: State = 'connecting';
  /** Whether this connection may send commands. */
  mayChange = false;
  /** Everything that can be subscribed to now. */
  features: FeatureDescription[] = [];
  /** @example await tutti.commands.scene({ name: 'finale' }); */
  readonly commands: Commands;
  #token: string | undefined;
  readonly #onError: (error: TuttiError) => void;
  readonly #socket: ReconnectingSocket;
  readonly #subscriptions = new Subscriptions(() => queueMicrotask(() => this.#sendChanges()));
  readonly #watches = new Watches(() => queueMicrotask(() => this.#sendChanges()));
  readonly #stateListeners = new Set<(state: State) => void>();
  readonly #awaitingPong: (() => void)[] = [];
  #lastCommand: Promise<unknown> = Promise.resolve();

  constructor(url: string, { token, onError, WebSocket = globalThis.WebSocket }: ConnectOptions) {
    const address = new URL(url.includes('://') ? url.replace(/^ws/, 'http') : `http://${url}`);
    this.url = address.origin + address.pathname.replace(/\/(ws)?$/, '');
    this.#onError = onError ?? (({ message }) => console.warn(`Tutti: ${message}`));
    this.#socket = new ReconnectingSocket(WebSocket, {
      message: (message) => this.#receive(message),
      silent: () => void this.refresh(),
      lost: (reason) => this.#lose(reason),
    });
    // The names of the commands are known only as types, which keeps the protocol's schemas out of the bundle.
    this.commands = new Proxy({} as Commands, {
      get: (_, name) =>
        typeof name === 'string' && name !== 'then' && name !== 'toJSON'
          ? (fields?: object) => this.#command(name, fields)
          : undefined,
    });
    // Tutti prints its address with the token in the fragment.
    this.setToken(token ?? new URLSearchParams(address.hash.slice(1) || address.search).get('token') ?? undefined);
  }

  /**
   * Calls `onFrame` with the values of these paths. In a path, `*` stands for one segment and `**` for any number.
   * @example tutti.subscribe(['/ensemble/level'], ({ values }) => draw(values), { rate: 30 });
   */
  subscribe(paths: string | string[], onFrame: (frame: Frame) => void, options: SubscribeOptions = {}): Unsubscribe {
    return this.#subscriptions.add({ ...options, paths: [paths].flat(), onFrame });
  }

  /** Calls the listener at each event on these paths, such as a hit, and when any other feature gets a new value. */
  on(paths: string | string[], listener: (event: FeatureEvent) => void): Unsubscribe {
    let before: Frame['values'] = {};
    const onFrame = ({ time, values }: Frame): void => {
      const changed = Object.entries(values).filter(([path, value]) => `${value}` !== `${before[path] ?? null}`);
      before = values;
      for (const [path, value] of changed) if (value !== null) listener({ time, path, value });
    };
    return this.subscribe(paths, onFrame, { onEvent: listener });
  }

  /** The newest value of a path, for a drawing loop. The first call subscribes to it. It is null while there is none. */
  value(path: string): FeatureValue {
    return this.#subscriptions.value(path);
  }

  /** Calls the listener with the state now, and whenever it changes. */
  onState(listener: (state: State) => void): Unsubscribe {
    this.#stateListeners.add(listener);
    listener(this.state);
    return () => void this.#stateListeners.delete(listener);
  }

  /** Calls the listener with everything that can be subscribed to, and again whenever the cast changes. */
  onFeatures(listener: (features: FeatureDescription[]) => void): Unsubscribe {
    if (this.state === 'open') listener(this.features);
    return this.watch({}, (message) => 'features' in message && listener(message.features));
  }

  /** Calls the listener with the status (sensors, outputs, the scene), and again whenever it changes. */
  onStatus(listener: (status: Status) => void): Unsubscribe {
    return this.watch({ status: true }, (message) => message.type === 'status' && listener(message.status));
  }

  /** Calls the listener with a route's reply, and again whenever it changes. */
  onReply<Name extends WatchableRouteName>(
    name: Name,
    fields: FieldsOf<Name>,
    listener: (reply: ReplyOf<Name>) => void,
    onError = this.#onError,
  ): Unsubscribe {
    const url = pathOf(name, fields);
    return this.watch({ routes: [url] }, (message) => {
      if (message.type !== 'reply' || message.url !== url) return;
      if (message.error === undefined) listener(message.body as ReplyOf<Name>);
      else onError(new TuttiError(message.error));
    });
  }

  /**
   * Asks for MIDI, mappings or a pair's curve. The listener gets every message that belongs to no subscription.
   * @example tutti.watch({ midi: true }, (message) => message.type === 'midi' && play(message.bytes));
   */
  watch(watched: Watched, listener: (message: ServerMessage) => void): Unsubscribe {
    return this.#watches.add(watched, listener);
  }

  /** Resolves when a watched status is up to date, or at once if Tutti is not connected. */
  refresh(): Promise<void> {
    this.#sendChanges();
    return new Promise((resolve) => (this.send({ type: 'ping' }) ? this.#awaitingPong.push(resolve) : resolve()));
  }

  /** @example const { takes } = await tutti.request('GET /api/takes'); */
  request<Name extends RouteName>(name: Name, ...[fields, options]: RequestArguments<Name>): Promise<ResultOf<Name>> {
    return request(this.url, this.#token, name, fields, options);
  }

  /** The URL of a route with its fields and the token, for a link or an `<audio>` element. */
  urlOf<Name extends RouteName>(name: Name, fields: FieldsOf<Name>): string {
    return this.url + pathOf(name, { ...fields, token: this.#token || undefined });
  }

  /** Sends a message on the WebSocket and awaits no answer. Returns false, and drops it, if Tutti is not connected. */
  send(message: ClientMessage): boolean {
    return this.#socket.send(message);
  }

  /** Connects again with another token. */
  setToken(token: string | undefined): void {
    this.#token = token?.trim();
    this.#socket.open(this.url.replace('http', 'ws') + pathOf('GET /ws', { token: this.#token || undefined }));
    this.#disconnected('connecting');
  }

  close(): void {
    this.#socket.close();
    this.#disconnected('closed');
  }

  /** Commands are carried out in the order of the calls, except that a panic waits for nothing. */
  async #command(name: string, fields: unknown): Promise<void> {
    if (fields !== undefined && typeof fields !== 'object')
      throw new TypeError("A command takes its fields as an object, as in commands.scene({ name: 'finale' }).");
    const signal = AbortSignal.timeout(COMMAND_TIMEOUT_MS);
    const post = (): Promise<unknown> => request(this.url, this.#token, `POST /api/${name}`, { ...fields }, { signal });
    const done = name === 'panic' ? post() : this.#lastCommand.then(post);
    this.#lastCommand = done.catch(() => {});
    await done;
  }

  #sendChanges(): void {
    if (!this.#socket.isOpen) return;
    for (const message of [...this.#subscriptions.takeChanges(), ...this.#watches.takeChanges()]) this.send(message);
  }

  #receive(message: ServerMessage): void {
    const { type } = message;
    if (type === 'frame' || type === 'event' || type === 'history') this.#subscriptions.receive(message);
    else {
      if (type === 'hello' || type === 'features') this.features = message.features;
      if (type === 'hello') {
        this.mayChange = message.mayChange;
        this.#sendChanges();
        this.#setState('open');
      }
      if (type === 'pong') this.#awaitingPong.shift()?.();
      if (type === 'error') this.#onError(new TuttiError(message.message));
      this.#watches.receive(message);
    }
  }

  #lose(reason: string): void {
    const before = this.state;
    this.#disconnected('lost');
    // A browser does not tell a page why its WebSocket was refused.
    const hint =
      before === 'open' ? '' : " Is Tutti running? If it has refused this page's origin, its terminal says so.";
    if (before !== 'lost') this.#onError(new TuttiError(reason || `No answer from ${this.url}. Trying again.${hint}`));
  }

  #disconnected(state: State): void {
    this.#subscriptions.reset();
    this.#watches.reset();
    for (const resolve of this.#awaitingPong.splice(0)) resolve();
    this.#setState(state);
  }

  #setState(state: State): void {
    if (state === this.state) return;
    this.state = state;
    for (const listener of [...this.#stateListeners]) listener(state);
  }
}
