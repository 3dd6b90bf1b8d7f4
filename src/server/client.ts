import type { WebSocket } from 'ws';
import { CLIENT_LOAD } from '../base/load-policy.ts';
import { UserError } from '../base/problem.ts';
import type { Feature } from '../features/core/layout.ts';
import { matcher, matchesGlob, PLACEHOLDER, parseGlob, segmentsOf } from '../features/core/paths.ts';
import { whyNoFeature } from '../features/lookup.ts';
import type { NamedValue } from '../mapping/outputs/named-values.ts';
import { RateLimit } from '../mapping/outputs/rate-limit.ts';
import { entriesOf } from '../mapping/schema.ts';
import { NEEDS_TOKEN } from '../net/trust.ts';
import { ClientMessage, type ReceivedMessage, type ServerMessage } from '../protocol/index.ts';
import type { ShowController } from '../show/controller.ts';
import { midiStateOf } from '../show/monitor.ts';
import type { Show } from '../show/show.ts';
import { Allowance } from './allowance.ts';
import { parseMessage } from './fields.ts';

/** Lets a client whose frames have used up its processor budget still subscribe to fewer. */
const SUBSCRIBE_GRACE_MS = 1000;
const AS_TEXT = { binary: false };
const EXAMPLE = '{"type":"subscribe","paths":["/ensemble/*"],"rate":30}';

/** One WebSocket connection and what it has asked for. */
export class Client {
  /** Clients with the same key get the same frames. */
  subscriptionKey = '';
  /** The version of the list of features that it was last sent. Undefined until it has been sent its `hello`. */
  listVersion: number | undefined;
  matches: ((path: string) => boolean) | undefined;
  features: Feature[] = [];
  named: NamedValue[] = [];
  watching: Omit<ReceivedMessage<'watch'>, 'type'> = { mappings: false, midi: false };
  readonly cpuBudget = new Allowance(CLIENT_LOAD.cpuShareEach);
  private paths: string[] = [];
  private rateLimit = new RateLimit();
  private readonly show: Show;

  constructor(
    private readonly socket: WebSocket,
    private readonly controller: ShowController,
    private readonly mayChange: boolean,
  ) {
    this.show = controller.show;
  }

  get isBehind(): boolean {
    return this.socket.bufferedAmount > CLIENT_LOAD.skipFramesAboveBytes;
  }

  get wantsFrame(): boolean {
    return this.matches !== undefined && !this.isBehind && this.rateLimit.isDue(this.show.realTime);
  }

  send(message: ServerMessage | Buffer): void {
    const { socket } = this;
    if (socket.bufferedAmount > CLIENT_LOAD.disconnectAboveBytes) socket.terminate();
    else if (socket.readyState === socket.OPEN)
      socket.send(Buffer.isBuffer(message) ? message : JSON.stringify(message), AS_TEXT);
  }

  async receive(text: string): Promise<void> {
    try {
      const message = parseMessage(ClientMessage, JSON.parse(text));
      if (message.type === 'subscribe') this.subscribe(message.paths, message.rate);
      else if (message.type === 'watch') {
        if (message.midi && !this.watching.midi) for (const state of midiStateOf(this.show)) this.send(state);
        this.watching = message;
      } else if (this.mayChange) await this.controller.run(message);
      else throw new UserError(NEEDS_TOKEN);
    } catch (error) {
      if (error instanceof SyntaxError)
        this.send({ type: 'error', message: `That is not JSON. Send, for example, ${EXAMPLE}` });
      else if (error instanceof UserError) this.send({ type: 'error', message: error.message });
      else throw error;
    }
  }

  /**
   * Resolves the subscription against the current cast.
   * @param sameSubscription A client with the same key that has just done so, whose result is reused.
   */
  bind(sameSubscription?: Client): void {
    this.features =
      sameSubscription?.features ?? this.show.engine.layout.select(this.paths).filter(({ kind }) => kind !== 'event');
    this.named = sameSubscription?.named ?? [...this.show.outputs.named.all.values()].filter(this.isWanted);
  }

  private readonly isWanted = ({ path, kind }: NamedValue): boolean =>
    kind !== 'event' && this.matches?.(path) === true;

  /** A path that can never match is reported, and the other paths still take effect. */
  private subscribe(paths: string[], rate: number): void {
    const start = performance.now();
    if (this.cpuBudget.isSpent(start + SUBSCRIBE_GRACE_MS))
      throw new UserError('These subscriptions come too fast, or are too wide. Wait a few seconds, and send one.');
    this.paths = paths;
    this.subscriptionKey = JSON.stringify(paths);
    this.matches = paths.length > 0 ? matcher(paths) : undefined;
    this.rateLimit = new RateLimit(rate);
    this.bind();
    for (const glob of paths) {
      const reason = whyNoFeature(glob);
      if (reason && !this.matchesCustomPath(glob)) this.send({ type: 'error', message: `paths: ${reason}` });
    }
    this.cpuBudget.spend(start, performance.now());
  }

  /**
   * Whether a glob matches something that the catalogue does not list: a table's own column, or a mapping's address.
   */
  private matchesCustomPath(glob: string): boolean {
    const { config, engine } = this.show;
    const addresses = entriesOf(config).flatMap(
      ({ config: { to } }) => (config.outputs[to.output ?? '']?.type === 'ws' && to.address) || [],
    );
    const fitsAddress = (address: string): boolean =>
      matchesGlob(
        parseGlob(glob),
        segmentsOf(address),
        (wanted, found) => wanted === found || found.search(PLACEHOLDER) >= 0,
      );
    return addresses.some(fitsAddress) || engine.layout.select([glob]).length > 0;
  }
}
