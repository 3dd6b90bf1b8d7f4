import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { messageOf, suggest, UserError } from '../base/problem.ts';
import { NEEDS_TOKEN } from '../net/trust.ts';
import {
  Command,
  commandRoutes,
  hasFieldsInQuery,
  type Ok,
  type ParsedFieldsOf,
  type ReplyOf,
  ROUTES,
  type Route,
  type WatchableRouteName,
} from '../protocol/index.ts';
import { encode } from './client.ts';
import { fieldsIn, parseMessage } from './fields.ts';
import type { Watchable } from './watches.ts';

type Name = keyof typeof ROUTES;

type BodyOf<Each extends Name> = (typeof ROUTES)[Each] extends { body: { maxBytes: number } }
  ? Buffer | undefined
  : (typeof ROUTES)[Each] extends { body: object }
    ? Readable | undefined
    : unknown;

/** A Buffer is taken as finished JSON, or as the file. A route that replies `Ok` may return nothing. */
type ResultOf<Each extends Name> = [ReplyOf<Each>] extends [never]
  ? Readable | Buffer | string
  : // biome-ignore lint/suspicious/noConfusingVoidType: a handler may end with a call that returns void.
    ReplyOf<Each> | Buffer | (ReplyOf<Each> extends Ok ? void : never);

export interface Exchange<Body = unknown> {
  request: FastifyRequest;
  reply: FastifyReply;
  /** The body of a route that declares one. */
  body: Body;
  /** Whether the sender has the right to change the show, and to read what is private. */
  mayChange: boolean;
}

/** A route that can be watched is also read without an HTTP request, so its handler gets only the fields. */
type Handler<Each extends Name> = (
  fields: ParsedFieldsOf<Each>,
  ...http: Each extends WatchableRouteName ? [] : [exchange: Exchange<BodyOf<Each>>]
) => ResultOf<Each> | Promise<ResultOf<Each>>;

type UntypedHandler = (fields: object, exchange?: Exchange) => unknown;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The protocol's definition of the route. The dashboard's own files have none. */
    route?: Route;
  }
}

const OK: Ok = { ok: true };

/** Serves the protocol's routes: it checks each request against the route's definition, and calls its handler. */
export class Api {
  /** The routes that can be watched, by their paths. */
  private readonly watchable = new Map<string, { route: Route; refreshMs: number; run: UntypedHandler }>();

  constructor(
    readonly app: FastifyInstance,
    private readonly mayChange: (request: FastifyRequest) => boolean,
  ) {}

  /** @example api.handle('POST /api/takes/cancel', ({ id }) => exportQueue.cancel(id)); */
  handle<Each extends Name>(name: Each, handler: Handler<Each>): void {
    const route: Route = ROUTES[name];
    // The fields have been parsed by this route's schema, which is what the handler's type was derived from.
    const run = handler as unknown as UntypedHandler;
    const [method, path] = name.split(' ');
    const isInQuery = hasFieldsInQuery(method, route);
    if (route.refreshMs) this.watchable.set(path, { route, refreshMs: route.refreshMs, run });
    this.register(name, route, (exchange) => {
      const { query, body } = exchange.request;
      return run(route.fields ? parseMessage(route.fields, isInQuery ? query : fieldsIn(body)) : {}, exchange);
    });
  }

  handleCommands(run: (command: Command) => Promise<void>): void {
    for (const [type, route] of commandRoutes())
      this.register(`POST /api/${type}`, route, ({ body }) =>
        // A panic button must work whatever its sender puts in the request.
        run(parseMessage(Command, { ...(type === 'panic' ? {} : fieldsIn(body)), type })),
      );
  }

  /** A route as something that a WebSocket client can watch. Throws a `UserError` if this client cannot. */
  watch(url: string, mayChange: boolean): Watchable {
    const [path, query] = url.split(/\?(.*)/s);
    const found = this.watchable.get(path);
    if (!found) throw new UserError(`This route cannot be watched. ${suggest(path, [...this.watchable.keys()])}`);
    const { route, refreshMs, run } = found;
    if (!route.isPublic && !mayChange) throw new UserError(NEEDS_TOKEN);
    const fields = route.fields ? parseMessage(route.fields, Object.fromEntries(new URLSearchParams(query))) : {};
    const read = async (): Promise<Buffer> => {
      try {
        const body = await run(fields);
        return encode({ type: 'reply', url, body: Buffer.isBuffer(body) ? JSON.parse(String(body)) : body });
      } catch (error) {
        return encode({ type: 'reply', url, error: messageOf(error) });
      }
    };
    return { key: url, read, refreshMs: () => refreshMs };
  }

  private register(name: string, route: Route, respond: (exchange: Exchange) => unknown): void {
    const [method, url] = name.split(' ');
    const addTo = (app: FastifyInstance): unknown =>
      app.route({
        method,
        url,
        config: { route },
        bodyLimit: route.body?.maxBytes,
        handler: async (request, reply) => {
          const result = await respond({ request, reply, body: request.body, mayChange: this.mayChange(request) });
          if (!reply.hasHeader('content-type'))
            reply.type(typeof route.reply === 'string' ? route.reply : 'application/json; charset=utf-8');
          return result ?? OK;
        },
      });
    if (!route.body || route.body.maxBytes) addTo(this.app);
    else
      this.app.register(async (streaming) => {
        streaming.removeAllContentTypeParsers();
        streaming.addContentTypeParser('*', (_, payload, done) => done(null, payload));
        addTo(streaming);
      });
  }
}
