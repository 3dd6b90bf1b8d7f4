import type { FastifyInstance, FastifyRequest } from 'fastify';
import { UserError } from '../base/problem.ts';
import type { ConfigText } from '../base/protocol.ts';
import type { LiveConfig } from '../config/live.ts';
import { MAX_CONFIG_BYTES } from '../config/load.ts';
import { plainJsonOf } from '../config/validate.ts';
import { decodeText } from '../ingest/formats/text/encoding.ts';
import { configReportOf } from '../show/status.ts';

const ifMatch = ({ headers }: FastifyRequest): string | undefined =>
  headers['if-match'] === '*' ? undefined : headers['if-match']?.replaceAll('"', '');

export function configRoutes(app: FastifyInstance, live: LiveConfig): void {
  app.get('/api/config', (_, reply) => {
    reply.header('etag', `"${live.revision}"`).type('application/json');
    return plainJsonOf(live.loaded);
  });
  app.get('/api/config/text', (): ConfigText => ({ ...configReportOf(live), text: live.text }));
  app.put<{ Body: Buffer | undefined }>('/api/config', { bodyLimit: MAX_CONFIG_BYTES }, async (request) => {
    await live.put(decodeText(request.body ?? Buffer.alloc(0)), ifMatch(request));
    return configReportOf(live);
  });
  app.post<{ Body: Buffer | undefined }>('/api/config/check', { bodyLimit: MAX_CONFIG_BYTES }, async ({ body }) => {
    await live.check(decodeText(body ?? Buffer.alloc(0)));
    return { ok: true };
  });
  app.post('/api/config/save', async (request) => {
    const revision = ifMatch(request);
    if (revision === undefined) throw new UserError('Give the "savedRevision" that you read, in an If-Match header.');
    await live.save(revision);
    return configReportOf(live);
  });
}
