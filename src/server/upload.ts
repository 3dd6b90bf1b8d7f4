import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError, writeError } from '../base/problem.ts';
import { scratchFolder } from '../base/scratch.ts';
import type { ShowController } from '../show/controller.ts';
import type { Api } from './api.ts';

const MAX_UPLOAD_BYTES = 1024 ** 3;

/**
 * `POST /api/replay?name=take.csv` plays its body. The copy stays in a private folder until the next upload, or exit.
 */
export function uploadRoute(api: Api, controller: ShowController): void {
  let playing: string | undefined;
  api.handle('POST /api/replay', async (fields, { request, body }) => {
    if (!body || !(Number(request.headers['content-length']) <= MAX_UPLOAD_BYTES))
      throw new UserError(
        'Send a recording of at most 1 GB, with its Content-Length. Play a larger one with --replay.',
      );
    const name = fields.name.replace(/^\.+|[^\p{L}\p{N} ._-]/gu, '_').slice(-60) || 'take';
    const folder = await mkdtemp(join(scratchFolder(), 'upload-'));
    try {
      await pipeline(body, createWriteStream(join(folder, name))).catch((error) =>
        Promise.reject(writeError(name, error)),
      );
      await controller.drop([join(folder, name)]);
    } catch (error) {
      await rm(folder, { recursive: true, force: true });
      throw error instanceof UserError ? new UserError(error.message.replaceAll(join(folder, name), name)) : error;
    }
    const before = playing;
    playing = folder;
    if (before) await rm(before, { recursive: true, force: true, maxRetries: 5 });
  });
}
