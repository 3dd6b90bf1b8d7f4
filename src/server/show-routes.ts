import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { ShowController } from '../show/controller.ts';
import { fileNameOf, pickFrom, showsIn } from '../show/folder.ts';
import { configReportOf } from '../show/status.ts';
import { bodyAs } from './fields.ts';

const named = z.strictObject({ name: z.string().min(1).max(64) });
const picked = z.strictObject({ file: z.string() });

/** The shows of the folder in which Tutti runs. */
export function showRoutes(app: FastifyInstance, desk: ShowController): void {
  const { live } = desk;
  app.get('/api/shows', () => showsIn(live.folder));
  app.post('/api/shows/save', async ({ body }) => {
    await live.saveAs(join(live.folder, fileNameOf(bodyAs(named, body).name)));
    return configReportOf(live);
  });
  app.post('/api/shows/open', async ({ body }) => {
    const { file } = pickFrom((await showsIn(live.folder)).shows, bodyAs(picked, body).file, 'show');
    await desk.switchTo(join(live.folder, file));
    return configReportOf(live);
  });
  app.post('/api/shows/new', async () => {
    await desk.switchTo(undefined);
    return configReportOf(live);
  });
}
