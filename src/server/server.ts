import { readFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import staticFiles from '@fastify/static';
import websocket from '@fastify/websocket';
import Fastify, { type FastifyError, type FastifyReply, type FastifyRequest } from 'fastify';
import { codeOf, type Log, UserError } from '../base/problem.ts';
import { jsonInSlices, lazily } from '../base/slices.ts';
import { Conflict } from '../config/live.ts';
import { whyNotListening } from '../net/listening.ts';
import type { Token } from '../net/trust.ts';
import type { ShowController } from '../show/controller.ts';
import { mappingsByEntry, reportOf } from '../show/monitor.ts';
import { Locked } from '../show/perform-state.ts';
import { statusOf } from '../show/status.ts';
import { Access } from './access.ts';
import { Api } from './api.ts';
import { audioRoutes } from './audio-routes.ts';
import { configRoutes } from './config-routes.ts';
import { Hub } from './hub.ts';
import { OscControl } from './osc-control.ts';
import { OscQuery } from './oscquery/server.ts';
import { performRoutes } from './perform-routes.ts';
import { setupRoutes } from './setup-routes.ts';
import { showRoutes } from './show-routes.ts';
import { takeRoutes } from './take-routes.ts';
import { uploadRoute } from './upload.ts';

const DASHBOARD = fileURLToPath(new URL('../../dist/dashboard', import.meta.url));
const MAX_MESSAGE_BYTES = 128 * 1024;

const builtFile = (name: string): Promise<Buffer> => readFile(new URL(`../../dist/${name}`, import.meta.url));

/** Replaces Fastify's schema compilers, which are slow to load. */
function noSchemas(): never {
  throw new Error('Routes check their input with zod, and have no JSON schemas.');
}

export interface ServerOptions {
  host: string;
  port: number;
  token: Token;
  /** Origins that may watch, besides those in the config. */
  allowOrigin?: string[];
  log: Log;
}

export interface Server {
  /** The URL for a browser on this computer. */
  url: string;
  close(): Promise<void>;
}

function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (error instanceof UserError)
    return reply
      .code(error instanceof Conflict ? 409 : error instanceof Locked ? 423 : 400)
      .send({ error: error.message });
  const limit = `The body is over ${request.routeOptions.bodyLimit / 1024} kB. Is it the right file?`;
  return reply.code(error.statusCode ?? 500).send({ error: error.statusCode === 413 ? limit : error.message });
}

export async function serve(controller: ShowController, options: ServerOptions): Promise<Server> {
  const { host, port, token, allowOrigin = [], log } = options;
  const { show } = controller;
  const app = Fastify({
    forceCloseConnections: true,
    bodyLimit: MAX_MESSAGE_BYTES,
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
  });
  const listedOrigins = (): string[] => [...allowOrigin, ...(show.config.origins ?? [])];
  const access = new Access({ host, token, listedOrigins, log });
  const api = new Api(app, (request) => access.mayChange(request));
  const status = (isTrusted: boolean): Promise<Buffer> => {
    const found = statusOf(controller, hub.clients.size, isTrusted);
    if (isTrusted && access.notices.length > 0) found.warnings = [...(found.warnings ?? []), ...access.notices];
    return jsonInSlices({ ...found, sensors: found.sensors.values() });
  };
  const hub = new Hub(controller, { status, route: (url, isTrusted) => api.watch(url, isTrusted) });
  await app.register(websocket, {
    options: { maxPayload: MAX_MESSAGE_BYTES },
    // A closing handshake would wait for a client that may never answer.
    preClose: () => {
      for (const socket of app.websocketServer.clients) socket.terminate();
    },
  });
  app.addHook('onRequest', (request, reply) => access.check(request, reply));
  // A cue may come from a pedal, by OSC or from a take, and every view must show it at once.
  controller.show.engine.mapper.cues.onChange.add(() => setImmediate(() => hub.pushStatus()));
  app.addHook('onResponse', async ({ method, url }, { statusCode }) => {
    if (['POST', 'PUT', 'DELETE'].includes(method) && statusCode === 200 && !url.startsWith('/api/input'))
      hub.pushStatus();
  });
  app.setErrorHandler(sendError);
  // Bodies are read as they are, because button boxes and lighting desks often send a wrong Content-Type.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  app.get('/ws', { websocket: true }, (socket, request) => {
    const closeIfRefused = (): void => void (access.mayWatch(request.raw) || socket.terminate());
    controller.onConfig.add(closeIfRefused);
    socket.on('close', () => controller.onConfig.delete(closeIfRefused));
    hub.accept(socket, access.mayChange(request));
  });
  api.handle('GET /api/status', (_, exchange) => status(exchange.mayChange));
  api.handle('GET /api/features', () => hub.directory.encode());
  api.handle('GET /api/mappings', () => jsonInSlices(lazily(mappingsByEntry(show.engine.mapper.mappings), reportOf)));
  api.handle('GET /client.js', () => builtFile('client.js'));
  api.handle('GET /api/openapi.json', () => builtFile('openapi.json'));
  api.handle('GET /api/asyncapi.json', () => builtFile('asyncapi.json'));
  api.handleCommands((command) => controller.run(command));
  performRoutes(api, controller, host, token);
  configRoutes(api, controller.live);
  showRoutes(api, controller);
  takeRoutes(api, controller);
  setupRoutes(api, controller);
  uploadRoute(api, controller);
  audioRoutes(api, controller, (request) => access.mayChange(request));
  controller.audio.onPlayerChange = () => hub.pushStatus();
  await app.register(staticFiles, { root: DASHBOARD });
  app.setNotFoundHandler((_, reply) =>
    reply.code(404).send({ error: 'No such route. Try GET /, /ws or /api/status; /api/openapi.json lists them all.' }),
  );

  await app.listen({ host, port }).catch((error: unknown) => {
    throw new UserError(
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${port} is in use, perhaps by another Tutti. Stop that, or choose another with --port (0 picks a free one).`
        : `--host and --port: ${whyNotListening(error, host, port)}.`,
    );
  });
  const control = new OscControl(controller, token);
  const oscQuery = new OscQuery(controller, token);
  const urlHost = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return {
    url: `http://${urlHost}:${(app.server.address() as AddressInfo).port}`,
    close() {
      control.moveTo(undefined);
      oscQuery.moveTo(undefined);
      return app.close();
    },
  };
}
