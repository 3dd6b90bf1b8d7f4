import type { z } from 'zod';

/** The definition of an HTTP route. Its key in `ROUTES` gives its method and its path. */
export interface Route {
  summary: string;
  /** Whether anyone who may watch may use it. Every other route needs the right to change the show. */
  isPublic?: boolean;
  /** Whether a POST or a PUT is accepted while the show is locked. Every GET is. */
  worksWhileLocked?: boolean;
  /** They go in the JSON body of a POST or a PUT, unless `body` is given, and otherwise in the query. */
  fields?: z.ZodObject;
  /**
   * A body that is not made of fields. With `maxBytes` the handler gets it as a Buffer, and without as a stream.
   */
  body?: { mediaType: string; description: string; maxBytes?: number };
  /** What the `If-Match` header means, if the route reads it. */
  ifMatch?: string;
  /** The schema of a JSON reply, or the media type of any other. */
  reply: z.ZodType | string;
  /** If given, a GET can be watched over the WebSocket. The server then looks for a change this often. */
  refreshMs?: number;
}

export const hasFieldsInQuery = (method: string, { body }: Route): boolean =>
  body !== undefined || !['POST', 'PUT'].includes(method);
