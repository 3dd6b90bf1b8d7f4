import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import staticFiles from '@fastify/static';
import websocket from '@fastify/websocket';
import Fastify from 'fastify';
import { codeOf, messageOf, UserError } from '../problem.ts';
import type { Show } from '../show/show.ts';
import { statusOf } from '../show/status.ts';
import { whyRefused } from './guard.ts';
import { describeFeatures, Hub } from './hub.ts';

const DASHBOARD = fileURLToPath(new URL('../../dist/dashboard', import.meta.url));
const MAX_MESSAGE_BYTES = 128 * 1024;

export interface Server {
  /** Where a browser on this computer finds it. */
  url: string;
  close(): Promise<void>;
}

export async function serve(show: Show, host: string, port: number): Promise<Server> {
  const app = Fastify({ forceCloseConnections: true });
  const hub = new Hub(show);
  await app.register(websocket, {
    options: { maxPayload: MAX_MESSAGE_BYTES },
    // A polite close would wait for a client that may never answer.
    preClose: () => {
      for (const socket of app.websocketServer.clients) socket.terminate();
    },
  });
  app.addHook('onRequest', async ({ headers }, reply) => {
    const error = whyRefused(headers, host);
    if (error) await reply.code(403).send({ error });
  });
  // A panic button must work whatever its sender puts in the request.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  app.get('/ws', { websocket: true }, (socket) => hub.accept(socket));
  app.get('/api/status', () => statusOf(show, hub.clients.size));
  app.get('/api/features', () => describeFeatures(show));
  app.get('/api/config', () => show.config);
  app.post('/api/panic', () => {
    show.engine.mapper.panic();
    return { ok: true };
  });
  await app.register(staticFiles, { root: DASHBOARD });
  app.setNotFoundHandler((_, reply) =>
    reply.code(404).send({
      error: 'No such route. There are GET /, /ws, /api/status, /api/features, /api/config and POST /api/panic.',
    }),
  );

  await app.listen({ host, port }).catch((error: unknown) => {
    throw new UserError(explain(error, host, port));
  });
  const shown = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return { url: `http://${shown}:${(app.server.address() as AddressInfo).port}`, close: () => app.close() };
}

function explain(error: unknown, host: string, port: number): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return `Port ${port} is in use, perhaps by another Tutti. Stop that, or choose another with --port (0 picks a free one).`;
    case 'EACCES':
      return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
    default:
      return `Cannot listen on ${host} (${codeOf(error) ?? messageOf(error)}). Give --host one of this computer's addresses, or 0.0.0.0 for all.`;
  }
}
