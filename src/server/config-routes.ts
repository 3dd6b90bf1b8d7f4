import type { FastifyRequest } from 'fastify';
import { UserError } from '../base/problem.ts';
import type { LiveConfig } from '../config/live.ts';
import { plainJsonOf } from '../config/validate.ts';
import { decodeText } from '../ingest/formats/text/encoding.ts';
import { configReportOf } from '../show/status.ts';
import type { Api } from './api.ts';

const ifMatch = ({ headers }: FastifyRequest): string | undefined =>
  headers['if-match'] === '*' ? undefined : headers['if-match']?.replaceAll('"', '');

/** Routes that read, replace, check and save the config. */
export function configRoutes(api: Api, live: LiveConfig): void {
  api.handle('GET /api/config', async (_, { reply }) => {
    reply.header('etag', `"${live.revision}"`);
    return Buffer.from(await plainJsonOf(live.loaded));
  });
  api.handle('GET /api/config/text', () => ({ ...configReportOf(live), text: live.text }));
  api.handle('PUT /api/config', async (_, { request, body = Buffer.alloc(0) }) => {
    await live.put(decodeText(body), ifMatch(request));
    return configReportOf(live);
  });
  api.handle('POST /api/config/check', async (_, { body = Buffer.alloc(0) }) => {
    await live.check(decodeText(body));
  });
  api.handle('POST /api/config/save', async (_, { request }) => {
    const revision = ifMatch(request);
    if (revision === undefined) throw new UserError('Give the "savedRevision" that you read, in an If-Match header.');
    await live.save(revision);
    return configReportOf(live);
  });
}
