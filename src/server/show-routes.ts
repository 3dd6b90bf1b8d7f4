import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { ShowController } from '../show/controller.ts';
import { fileNameOf, pickFrom, showsIn } from '../show/folder.ts';
import { configReportOf } from '../show/status.ts';
import { bodyAs } from './fields.ts';

const saveRequest = z.strictObject({ name: z.string().min(1).max(64) });
const openRequest = z.strictObject({ file: z.string() });

/** Routes that list, save and open the shows in the folder in which Tutti runs. */
export function showRoutes(app: FastifyInstance, controller: ShowController): void {
  const { live } = controller;
  app.get('/api/shows', () => showsIn(live.folder));
  app.post('/api/shows/save', async ({ body }) => {
    await live.saveAs(join(live.folder, fileNameOf(bodyAs(saveRequest, body).name)));
    return configReportOf(live);
  });
  app.post('/api/shows/open', async ({ body }) => {
    const { file } = pickFrom((await showsIn(live.folder)).shows, bodyAs(openRequest, body).file, 'show');
    await controller.switchTo(join(live.folder, file));
    return configReportOf(live);
  });
  app.post('/api/shows/new', async () => {
    await controller.switchTo(undefined);
    return configReportOf(live);
  });
}
