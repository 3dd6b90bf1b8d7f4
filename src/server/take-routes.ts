import { createReadStream } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { EXPORT_KINDS, type TakeFile, type TakeList } from '../base/protocol-files.ts';
import { changeMarkers } from '../ingest/files/markers.ts';
import { parseMessage } from '../show/commands.ts';
import type { ShowController } from '../show/controller.ts';
import { ExportQueue } from '../show/export-queue.ts';
import { pickFrom, takesIn } from '../show/folder.ts';
import { TakeOverviews } from '../show/take-overview.ts';
import { bodyAs } from './fields.ts';

const takeRequest = z.object({ file: z.string() });
const exportRequest = takeRequest.extend({ product: z.enum(EXPORT_KINDS) });
const markerRequest = takeRequest.extend({ time: z.number(), name: z.string() });
const jobRequest = z.object({ id: z.coerce.number() });

/** Routes that list, play, mark and export the recordings in the show's folder. */
export function takeRoutes(app: FastifyInstance, controller: ShowController): void {
  const { live, show } = controller;
  const [overviews, exportQueue] = [new TakeOverviews(), new ExportQueue()];
  app.addHook('onClose', () => Promise.all([overviews.close(), exportQueue.close()]));
  const findTake = async (file: string): Promise<TakeFile & { path: string }> => ({
    ...pickFrom(await takesIn(live.folder), file, 'take'),
    path: resolve(live.folder, file),
  });

  app.get('/api/takes', async (): Promise<TakeList> => {
    const takes = await takesIn(live.folder);
    const playing = takes.find(({ file }) => resolve(live.folder, file) === controller.playingTake)?.file ?? null;
    return { takes, playing, makings: exportQueue.list() };
  });
  app.get('/api/takes/outline', async ({ query }) => {
    const { path, modified, bytes } = await findTake(parseMessage(takeRequest, query).file);
    return overviews.of(path, [modified, bytes], show.config.dancers);
  });
  app.post('/api/takes/play', async ({ body }) => {
    await controller.drop([(await findTake(bodyAs(takeRequest, body).file)).path]);
    return { ok: true };
  });
  app.post('/api/takes/unmark', async ({ body }) => {
    const { file, time, name } = bodyAs(markerRequest, body);
    await changeMarkers((await findTake(file)).path, (all) =>
      all.filter((each) => each.time !== time || each.name !== name),
    );
    return { ok: true };
  });
  app.post('/api/takes/make', async ({ body }) => {
    const { file, product } = bodyAs(exportRequest, body);
    const { path } = await findTake(file);
    return { id: exportQueue.add(file, path, product, { ...show.config, scene: show.engine.mapper.scene }) };
  });
  app.post('/api/takes/cancel', ({ body }) => {
    exportQueue.cancel(bodyAs(jobRequest, body).id);
    return { ok: true };
  });
  app.get('/api/takes/made', ({ query }, reply) => {
    const result = exportQueue.resultOf(parseMessage(jobRequest, query).id);
    const name = encodeURIComponent(basename(result)).replace(
      /['()*]/g,
      (char) => `%${char.charCodeAt(0).toString(16)}`,
    );
    return reply
      .header('content-disposition', `attachment; filename*=UTF-8''${name}`)
      .type('application/octet-stream')
      .send(createReadStream(result));
  });
}
