import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { Log } from '../base/problem.ts';
import { loadOrCreate } from '../base/user-data.ts';

/** Whether a host name is safe from DNS rebinding: an IP address, localhost, or this computer's own name. */
function isOwnName(name: string, listeningHost: string): boolean {
  const computer = hostname()
    .toLowerCase()
    .replace(/\.local$/, '');
  const own = ['localhost', listeningHost.toLowerCase(), computer, `${computer}.local`];
  return isIP(name.replace(/^\[|\]$/g, '')) !== 0 || own.includes(name);
}

const addressIn = (host: string | undefined): URL | undefined =>
  URL.canParse(`http://${host}`) ? new URL(`http://${host}`) : undefined;

export function whyHostRefused({ host }: IncomingHttpHeaders, listeningHost: string): string | undefined {
  const address = addressIn(host);
  return host === undefined || (address && isOwnName(address.hostname, listeningHost))
    ? undefined
    : 'Tutti does not answer to this host name. Use its IP address, or start it with --host NAME.';
}

/** Whether a request comes from a page that this server did not serve. Programs other than browsers send no Origin. */
export const isOtherOrigin = ({ host, origin }: IncomingHttpHeaders): boolean =>
  origin !== undefined && !(URL.canParse(origin) && new URL(origin).host === addressIn(host)?.host);

/** The reason to refuse a request, if there is one, on a port that no other website's page may use. */
export const whyRefused = (headers: IncomingHttpHeaders, listeningHost: string): string | undefined =>
  whyHostRefused(headers, listeningHost) ??
  (isOtherOrigin(headers) ? "Pages from other websites may not use Tutti. Open Tutti's own address." : undefined);

export const isLoopback = (host: string): boolean => /^(localhost|::1|127(\.\d+){3})$/i.test(host);

export const NEEDS_TOKEN =
  'This needs the token that Tutti printed in its terminal. Send it as "Authorization: Bearer TOKEN", or as ?token=TOKEN.';

/** Tutti's pages load nothing from elsewhere, and no other page may frame them or read them. */
export const PAGE_HEADERS = {
  'content-security-policy':
    "default-src 'self'; script-src 'self' blob:; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** A secret that is compared in constant time. A random one is generated if none is given. */
export class Token {
  constructor(readonly text = randomBytes(10).toString('hex')) {}

  matches(given: unknown): boolean {
    return typeof given === 'string' && given !== '' && timingSafeEqual(digest(given), digest(this.text));
  }
}

export async function storedSecret(name: string, log: Log): Promise<string> {
  const isValid = (text: string): boolean => /^[^\p{Cc}\ufffd]+$/u.test(text.trim());
  return (await loadOrCreate(name, isValid, () => new Token().text, log)).trim();
}
