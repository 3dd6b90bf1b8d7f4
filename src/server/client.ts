import type { WebSocket } from 'ws';
import { z } from 'zod';
import { showPath } from '../config/document.ts';
import { problemsIn, wording } from '../config/explain.ts';
import type { Feature } from '../features/layout.ts';
import { whyNoFeature } from '../features/lookup.ts';
import { fits, matcher, PLACEHOLDER, parseGlob, segmentsOf } from '../features/paths.ts';
import type { NamedValue } from '../mapping/outputs/named-values.ts';
import { Pace } from '../mapping/outputs/pace.ts';
import type { FeatureValue, ServerMessage } from '../protocol.ts';
import type { Show } from '../show/show.ts';
import type { Seconds } from '../units.ts';

/** With this much unsent, a client misses frames. With the larger amount it has stopped reading, and is dropped. */
const BEHIND = 64 * 1024;
const GONE = 32 * 1024 * 1024;
const EXAMPLE = '{"type":"subscribe","paths":["/ensemble/*"],"rate":30}';

const clientMessage = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('subscribe'),
    paths: z.array(z.string().max(256)).max(256),
    rate: z.number().positive().max(1000).default(30),
  }),
]);

/** Six significant digits, as in `tutti analyze`: more would only lengthen the message. */
const shorten = (value: FeatureValue): FeatureValue =>
  typeof value === 'number' ? Number(value.toPrecision(6)) : value;

/** One WebSocket connection and its subscription. */
export class Client {
  private matches: ((path: string) => boolean) | undefined;
  private features: Feature[] = [];
  private named: NamedValue[] = [];
  private pace = new Pace();

  constructor(
    private readonly socket: WebSocket,
    private readonly show: Show,
  ) {}

  send(message: ServerMessage | string): void {
    const { socket } = this;
    if (socket.bufferedAmount > GONE) socket.terminate();
    else if (socket.readyState === socket.OPEN)
      socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  }

  receive(text: string): void {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      this.send({ type: 'error', message: `That is not JSON. Send, for example, ${EXAMPLE}` });
      return;
    }
    const parsed = clientMessage.safeParse(value, { error: wording });
    if (parsed.success) {
      this.subscribe(parsed.data.paths, parsed.data.rate);
      return;
    }
    const [{ path, message }] = problemsIn(parsed.error.issues);
    this.send({ type: 'error', message: `${showPath(path) || 'the message'}: ${message} For example: ${EXAMPLE}` });
  }

  /** Resolves the subscription against the present cast. */
  bind(): void {
    const { matches = () => false, show } = this;
    this.features = show.engine.layout.features.filter(({ path, kind }) => kind !== 'event' && matches(path));
    this.named = [...show.named.all.values()].filter(({ path, kind }) => kind !== 'event' && matches(path));
  }

  frame(time: Seconds, table: Float64Array): void {
    if (!this.matches || this.socket.bufferedAmount > BEHIND || !this.pace.isDue(time / this.show.speed)) return;
    const { layout } = this.show.engine;
    const values: Record<string, FeatureValue> = {};
    for (const feature of this.features) values[feature.path] = shorten(layout.show(feature, table[feature.slot]));
    for (const { path, value } of this.named) values[path] = shorten(value);
    this.send({ type: 'frame', time, values });
  }

  event(time: Seconds, path: string, value: number | string): void {
    if (this.matches?.(path)) this.send({ type: 'event', time, path, value: shorten(value) ?? value });
  }

  /** A path that can never match is reported, and the others take effect all the same. */
  private subscribe(paths: string[], rate: number): void {
    this.matches = paths.length > 0 ? matcher(paths) : undefined;
    this.pace = new Pace(rate);
    this.bind();
    for (const glob of paths) {
      const reason = whyNoFeature(glob);
      if (reason && !this.isOffered(glob)) this.send({ type: 'error', message: `paths: ${reason}` });
    }
  }

  /** Whether a glob fits what the catalogue does not list: a table's own column, or a mapping's address. */
  private isOffered(glob: string): boolean {
    const { config, engine } = this.show;
    const addresses = config.mappings.flatMap(
      ({ to }) => (config.outputs[to.output].type === 'ws' && to.address) || [],
    );
    const fitsAddress = (address: string): boolean =>
      fits(parseGlob(glob), segmentsOf(address), (wanted, found) => wanted === found || found.search(PLACEHOLDER) >= 0);
    return addresses.some(fitsAddress) || engine.layout.select([glob]).length > 0;
  }
}
