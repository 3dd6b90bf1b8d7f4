import type { IncomingMessage } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Log } from '../base/problem.ts';
import { isLoopbackOrigin, NULL_ORIGIN, originOf } from '../net/origins.ts';
import { isLoopback, isOtherOrigin, NEEDS_TOKEN, PAGE_HEADERS, type Token, whyHostRefused } from '../net/trust.ts';
import { isFromTabletPort } from './tablet-port.ts';

/** A website can invent any number of origins, so the log and the dashboard name only so many. */
const MAX_LOGGED_ORIGINS = 32;
const MAX_NOTICES = 3;

const PREFLIGHT_HEADERS = {
  'access-control-allow-methods': 'GET, HEAD, POST, PUT, DELETE',
  'access-control-allow-headers': 'authorization, content-type, if-match',
  // Chrome asks for this before a public website may reach a private address.
  'access-control-allow-private-network': 'true',
  'access-control-max-age': '600',
};

export interface AccessOptions {
  /** The address that the server listens on. */
  host: string;
  token: Token;
  /** The origins that the config and the command line list now. */
  listedOrigins(): string[];
  log: Log;
}

const isFromThisComputer = ({ socket: { remoteAddress = '', localAddress } }: IncomingMessage): boolean =>
  remoteAddress === localAddress || isLoopback(remoteAddress.replace(/^::ffff:/, ''));

/** A browser sends no Origin for an image, a script or a link, but it still says that another site asked. */
const isFromOtherPage = ({ headers }: FastifyRequest): boolean =>
  isOtherOrigin(headers) || ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));

function refusalOf(origin: string): string {
  if (origin === NULL_ORIGIN)
    return 'A page that was opened from a file (the origin "null") was refused. Serve it from localhost, or start Tutti with --allow-origin null, which lets any website watch.';
  return `A page from ${origin} was refused. If it is yours, add it to "origins" in the show's settings, or start Tutti with --allow-origin ${origin}`;
}

/** Decides who may watch the show, and who may change it. docs/protocol.md has the rules. */
export class Access {
  /** The latest origins that were refused, the oldest first. */
  private refused: string[] = [];
  private readonly logged = { info: new Set<string>(), warn: new Set<string>() };

  constructor(private readonly options: AccessOptions) {}

  /** Whether the sender may change the show, and read what is private. */
  mayChange(request: FastifyRequest): boolean {
    const isPrivate = isLoopback(this.options.host) && !isFromTabletPort(request.raw);
    return (isPrivate && !isFromOtherPage(request)) || this.hasToken(request);
  }

  /** Whether the request comes from a program, from Tutti's own page, or from an origin that is allowed. */
  mayWatch(request: IncomingMessage): boolean {
    const { origin = '' } = request.headers;
    return (
      !isOtherOrigin(request.headers) ||
      this.isListed(origin) ||
      (isLoopbackOrigin(origin) && isFromThisComputer(request))
    );
  }

  /** For the dashboard: the origins that were refused and are still not listed, with how to allow them. */
  get notices(): string[] {
    return this.refused.filter((origin) => !this.isListed(origin)).map(refusalOf);
  }

  /** Runs before every route. It answers a request that is refused, or that is only a browser's preflight. */
  async check(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { headers, method, routeOptions } = request;
    reply.headers({ ...PAGE_HEADERS, vary: 'Origin' });
    const error = whyHostRefused(headers, this.options.host) ?? this.whyOriginRefused(request.raw);
    if (error) return void (await reply.code(403).send({ error }));
    if (isOtherOrigin(headers)) {
      reply.header('access-control-allow-origin', headers.origin);
      reply.header('access-control-expose-headers', 'etag, content-disposition');
      if (method === 'OPTIONS') return void (await reply.code(204).headers(PREFLIGHT_HEADERS).send());
    }
    // This lets another page play or display a file by a URL that has the token.
    if (this.hasToken(request)) reply.header('cross-origin-resource-policy', 'cross-origin');
    if (this.mayChange(request)) return;
    if (isOtherOrigin(headers)) this.offerToken(String(headers.origin));
    const { route } = routeOptions.config;
    if (route ? !route.isPublic : !['GET', 'HEAD'].includes(method)) await reply.code(401).send({ error: NEEDS_TOKEN });
  }

  private hasToken({ headers, query }: FastifyRequest): boolean {
    const inQuery = typeof query === 'object' && query && 'token' in query ? query.token : undefined;
    return this.options.token.matches(headers.authorization?.replace(/^Bearer /i, '') ?? inQuery);
  }

  private isListed(origin: string): boolean {
    return this.options.listedOrigins().some((listed) => originOf(listed) === origin);
  }

  private whyOriginRefused(request: IncomingMessage): string | undefined {
    if (this.mayWatch(request)) return undefined;
    const { origin = '' } = request.headers;
    // The origin goes into a command that the operator may copy, so only an ordinary one is quoted.
    if (origin !== NULL_ORIGIN && !/^[\w+.-]{1,32}:\/\/[\w.:[\]-]{1,200}$/.test(origin))
      return 'The Origin header is not an origin, such as https://visuals.example.';
    if (!this.refused.includes(origin)) this.refused = [...this.refused, origin].slice(-MAX_NOTICES);
    this.logOnce('warn', refusalOf(origin));
    return refusalOf(origin);
  }

  /** A server on loopback does not print its token when it starts, because only another origin's page can need it. */
  private offerToken(origin: string): void {
    const { host, token } = this.options;
    if (isLoopback(host))
      this.logOnce('info', `A page from ${origin} is watching. To change anything it needs the token ${token.text}`);
  }

  private logOnce(level: 'info' | 'warn', message: string): void {
    const logged = this.logged[level];
    if (logged.has(message) || logged.size >= MAX_LOGGED_ORIGINS) return;
    logged.add(message);
    this.options.log[level](message);
  }
}
