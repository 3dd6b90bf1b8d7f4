import { createReadStream } from 'node:fs';
import { basename, resolve } from 'node:path';
import { changeMarkers } from '../ingest/files/markers.ts';
import type { TakeFile } from '../protocol/index.ts';
import type { ShowController } from '../show/controller.ts';
import { ExportQueue } from '../show/export-queue.ts';
import { pickFrom, takesIn } from '../show/folder.ts';
import { TakeOverviews } from '../show/take-overview.ts';
import type { Api } from './api.ts';

/** Routes that list, play, mark and export the recordings in the show's folder. */
export function takeRoutes(api: Api, controller: ShowController): void {
  const { live, show } = controller;
  const [overviews, exportQueue] = [new TakeOverviews(), new ExportQueue(live.folder)];
  api.app.addHook('onClose', () => Promise.all([overviews.close(), exportQueue.close()]));
  const findTake = async (file: string): Promise<TakeFile & { path: string }> => ({
    ...pickFrom(await takesIn(live.folder), file, 'take'),
    path: resolve(live.folder, file),
  });

  api.handle('GET /api/takes', async () => {
    const takes = await takesIn(live.folder);
    const playing = takes.find(({ file }) => resolve(live.folder, file) === controller.playingTake)?.file ?? null;
    return { takes, playing, makings: exportQueue.list() };
  });
  api.handle('GET /api/takes/outline', async ({ file }) => {
    const { path, modified, bytes } = await findTake(file);
    return overviews.of(path, [modified, bytes], show.config.dancers);
  });
  api.handle('POST /api/takes/play', async ({ file }) => controller.drop([(await findTake(file)).path]));
  api.handle('POST /api/takes/unmark', async ({ file, time, name }) => {
    await changeMarkers((await findTake(file)).path, (all) =>
      all.filter((each) => each.time !== time || each.name !== name),
    );
  });
  api.handle('POST /api/takes/make', async ({ file, product }) => {
    const { path } = await findTake(file);
    const isOverridden = path === controller.playingTake && show.takeCues.isFollowing === false;
    const config = { ...show.config, scene: show.engine.mapper.scene };
    return { id: exportQueue.add(file, path, product, config, !isOverridden) };
  });
  api.handle('POST /api/takes/cancel', ({ id }) => exportQueue.cancel(id));
  api.handle('GET /api/takes/made', ({ id }, { reply }) => {
    const result = exportQueue.resultOf(id);
    const name = encodeURIComponent(basename(result)).replace(
      /['()*]/g,
      (char) => `%${char.charCodeAt(0).toString(16)}`,
    );
    reply.header('content-disposition', `attachment; filename*=UTF-8''${name}`);
    return createReadStream(result);
  });
}
