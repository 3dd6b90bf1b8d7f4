import { join } from 'node:path';
import type { ShowController } from '../show/controller.ts';
import { fileNameOf, pickFrom, showsIn } from '../show/folder.ts';
import { configReportOf } from '../show/status.ts';
import type { Api } from './api.ts';

/** Routes that list, save and open the shows in the folder in which Tutti runs. */
export function showRoutes(api: Api, controller: ShowController): void {
  const { live } = controller;
  api.handle('GET /api/shows', () => showsIn(live.folder));
  api.handle('POST /api/shows/save', async ({ name }) => {
    await live.saveAs(join(live.folder, fileNameOf(name)));
    return configReportOf(live);
  });
  api.handle('POST /api/shows/open', async (wanted) => {
    const { file } = pickFrom((await showsIn(live.folder)).shows, wanted.file, 'show');
    await controller.switchTo(join(live.folder, file), { discard: wanted.discard });
    return configReportOf(live);
  });
  api.handle('POST /api/shows/new', async ({ discard }) => {
    await controller.switchTo(undefined, { discard });
    return configReportOf(live);
  });
}
