import type { FieldsOf, ReplyOf, RouteName } from '../protocol/index.ts';

/** Tutti refused a request, or did not answer. The message says why, and what to do about it. */
export class TuttiError extends Error {
  override name = 'TuttiError';

  /** @param status The HTTP status, such as 401 without the token or 409 after a conflict. It is 0 with no answer. */
  constructor(
    message: string,
    readonly status = 0,
  ) {
    super(message);
  }
}

export interface RequestOptions {
  /** For a route that takes a config's text or a file. Its fields then go in the query. */
  body?: string | Blob | ArrayBuffer;
  /** The revision for a route that reads `If-Match`. */
  ifMatch?: string;
  signal?: AbortSignal;
}

/** A function's parameters for some fields, which may be left out if none of them is required. */
export type WithFields<Fields, Rest extends unknown[] = []> =
  Record<string, never> extends Fields
    ? [fields?: Fields, ...rest: Partial<Rest>]
    : [fields: Fields, ...rest: Partial<Rest>];

/** A route that replies with a file gives a Blob. */
export type ResultOf<Name extends RouteName> = [ReplyOf<Name>] extends [never] ? Blob : ReplyOf<Name>;

export type RequestArguments<Name extends RouteName> = WithFields<FieldsOf<Name>, [options: RequestOptions]>;

/** A route's path, with fields in its query. */
export function pathOf(name: string, fields: object = {}): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const query = String(new URLSearchParams(given));
  return name.slice(name.indexOf(' ') + 1) + (query && `?${query}`);
}

export async function request<Result>(
  origin: string,
  token: string | undefined,
  name: string,
  fields: object = {},
  { body, ifMatch, signal }: RequestOptions = {},
): Promise<Result> {
  const [method] = name.split(' ');
  const hasJsonBody = body === undefined && (method === 'POST' || method === 'PUT');
  const response = await fetch(origin + pathOf(name, hasJsonBody ? {} : fields), {
    method,
    signal,
    body: hasJsonBody ? JSON.stringify(fields) : body,
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...(ifMatch && { 'if-match': ifMatch }) },
  }).catch((error) => {
    throw error.name === 'AbortError'
      ? error
      : new TuttiError('Tutti did not answer, so the action may not have been carried out.');
  });
  const isJson = response.headers.get('content-type')?.includes('json');
  const reply = isJson ? JSON.parse(await response.text()) : await response.blob();
  if (!response.ok)
    throw new TuttiError(reply.error ?? `${origin} answered ${response.status}. Is it Tutti?`, response.status);
  return reply;
}
