import { createReadStream } from 'node:fs';
import type { FastifyRequest } from 'fastify';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { FromPage, ToPage } from '../audio/messages.ts';
import { UserError } from '../base/problem.ts';
import { MAX_FILE_BYTES } from '../show/audio/files.ts';
import { importAudio } from '../show/audio/import.ts';
import type { AudioPage, AudioPages } from '../show/audio/pages.ts';
import type { ShowController } from '../show/controller.ts';
import { audioFilesInFolder } from '../show/folder.ts';
import type { Api } from './api.ts';

/** A page that is this far behind would play old notes. It is disconnected, and joins again at the present. */
const MAX_BACKLOG_BYTES = 256 * 1024;
const REFUSED: ToPage = { type: 'role', role: 'refused' };

const label = z.string().max(200);
const fromPage: z.ZodType<FromPage> = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('offer'),
    page: label,
    name: label,
    device: label,
    monitor: z.record(z.string(), z.boolean()),
    takesOver: z.boolean(),
  }),
  z.object({ type: z.literal('heartbeat'), isLoading: z.boolean(), problem: z.string().max(2000).optional() }),
]);

function accept(socket: WebSocket, pages: AudioPages): void {
  const page: AudioPage = {
    send: (text) => (socket.bufferedAmount > MAX_BACKLOG_BYTES ? socket.terminate() : socket.send(text, () => {})),
  };
  socket.on('close', () => pages.remove(page));
  socket.on('message', (data) => {
    let message: FromPage;
    try {
      message = fromPage.parse(JSON.parse(String(data)));
    } catch {
      socket.close(1008, "This socket is for Tutti's own dashboard. Reload the page.");
      return;
    }
    pages.receive(page, message);
  });
}

/** The socket of the page that plays the sound, and the routes for audio files. All need the right to change the show. */
export function audioRoutes(
  api: Api,
  { audio, live }: ShowController,
  mayChange: (request: FastifyRequest) => boolean,
): void {
  api.app.addHook('onClose', () => audio.close());
  api.app.get('/ws/audio', { websocket: true }, (socket, request) => {
    if (mayChange(request)) accept(socket, audio.pages);
    else socket.send(JSON.stringify(REFUSED), () => socket.close());
  });
  api.handle('GET /api/audio/decoded', async ({ key }, { reply }) => {
    const path = await audio.library.pathOf(key);
    reply.header('cache-control', 'no-store');
    return createReadStream(path);
  });
  api.handle('GET /api/audio/files', () => audioFilesInFolder(live.folder));
  api.handle('POST /api/audio/files', ({ name }, { request, body }) => {
    if (!body || !(Number(request.headers['content-length']) <= MAX_FILE_BYTES))
      throw new UserError('Send an audio file of at most 1 GB, with its Content-Length.');
    return importAudio(body, name, live.folder, audio.library);
  });
}
