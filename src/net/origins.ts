// The origins of web pages, as a config lists them and as a browser sends them.
import { z } from 'zod';
import { isLoopback } from './trust.ts';

/** The origin of a page that was opened from a file. Any website can produce it too, in a sandboxed frame. */
export const NULL_ORIGIN = 'null';

/** The origin of a URL as a browser spells it. `URL.origin` would not do, because it is "null" for an app's scheme. */
export function originOf(text: string): string | undefined {
  if (text === NULL_ORIGIN) return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url?.host ? `${url.protocol}//${url.host}` : undefined;
}

/** What is wrong with an origin that a user wrote, and how to fix it. */
export function whyNotAnOrigin(text: string): string | undefined {
  const origin = originOf(text);
  if (text.includes('*')) return 'An origin has no wildcards. List each one, such as "https://visuals.example".';
  if (text.startsWith('file:'))
    return 'A page that is opened from a file has the origin "null", which any website can imitate. Serve it from localhost, or list "null".';
  if (!origin)
    return 'An origin begins with its scheme, as in "https://visuals.example" or "http://192.168.1.20:5173".';
  if (origin !== NULL_ORIGIN && !/^[^/]+\/\/[^/?#@]+\/?$/.test(text))
    return `An origin is only a scheme, a host and a port. Write "${origin}".`;
  return undefined;
}

export function isLoopbackOrigin(origin: string): boolean {
  const [, host] = /^https?:\/\/\[?(.*?)\]?(?::\d+)?$/.exec(origin) ?? [];
  return host !== undefined && (isLoopback(host) || /^[\w.-]+\.localhost$/.test(host));
}

export const originsSchema = z
  .array(
    z
      .string()
      .max(256)
      .superRefine((text, context) => {
        const message = whyNotAnOrigin(text);
        if (message) context.addIssue({ code: 'custom', message });
      }),
  )
  .max(64)
  .describe(
    'Websites whose pages may watch the show, such as "https://visuals.example". Pages on localhost always may.',
  );
