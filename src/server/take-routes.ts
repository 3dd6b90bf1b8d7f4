import { createReadStream } from 'node:fs';
import { basename, posix, resolve } from 'node:path';
import { UserError } from '../base/problem.ts';
import { changeMarkers } from '../ingest/files/markers.ts';
import type { TakeFile } from '../protocol/index.ts';
import type { ShowController } from '../show/controller.ts';
import { ExportQueue } from '../show/export-queue.ts';
import { pickFrom, takesIn } from '../show/folder.ts';
import { deleteTake, renameTake } from '../show/take-files.ts';
import { TakeOverviews } from '../show/take-overview.ts';
import type { Api } from './api.ts';

/** Routes that list, play, mark, rename, delete and export the recordings in the show's folder. */
export function takeRoutes(api: Api, controller: ShowController): void {
  const { live, show } = controller;
  const [overviews, exportQueue] = [new TakeOverviews(), new ExportQueue(live.folder)];
  api.app.addHook('onClose', () => Promise.all([overviews.close(), exportQueue.close()]));
  const findTake = async (file: string): Promise<TakeFile & { path: string }> => ({
    ...pickFrom(await takesIn(live.folder), file, 'take'),
    path: resolve(live.folder, file),
  });
  async function findIdleTake(file: string): Promise<string> {
    if (exportQueue.list().some((job) => job.file === file && ['waiting', 'working'].includes(job.state)))
      throw new UserError(`${file} is being exported. Wait for that, or cancel it.`);
    return (await findTake(file)).path;
  }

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
  api.handle('POST /api/takes/rename', async ({ file, name }) => ({
    file: posix.join(posix.dirname(file), await renameTake(controller, await findIdleTake(file), name)),
  }));
  api.handle('POST /api/takes/delete', async ({ file, force }) =>
    deleteTake(controller, await findIdleTake(file), force),
  );
  api.handle('POST /api/takes/unmark', async ({ file, time, name }) => {
    await changeMarkers((await findTake(file)).path, (all) =>
      all.filter((each) => each.time !== time || each.name !== name),
    );
  });
  api.handle('POST /api/takes/make', async ({ file, product }) => {
    const { path } = await findTake(file);
    const isOverridden = path === controller.playingTake && show.takeCues.isFollowing === false;
    return { id: exportQueue.add(file, path, product, controller.configToExport, !isOverridden) };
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
