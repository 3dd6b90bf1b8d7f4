import { SixPositions } from '../ingest/calibration.ts';
import type { ShowController } from '../show/controller.ts';
import { listDevices } from '../show/device-list.ts';
import type { Api } from './api.ts';
import { phoneLinksOf } from './phone-links.ts';

/** Routes for setting up equipment: listing devices and phones' links, calibrating a sensor, and trying an output or an instrument. */
export function setupRoutes(api: Api, { show, soundcheck, audition }: ShowController): void {
  api.app.addHook('preClose', async () => soundcheck.stop());
  api.app.addHook('preClose', async () => audition.stop());
  api.handle('GET /api/phones', () => phoneLinksOf(show));
  api.handle('GET /api/devices', ({ kinds }) => listDevices(kinds));
  api.handle('POST /api/calibrate', ({ sensor, sides }) => {
    const positions = new SixPositions(sensor);
    for (const side of sides)
      for (const [i, row] of side.entries()) {
        const [time, ...values] = row.map((value) => value ?? Number.NaN);
        positions.push({ sensor, time, values, cut: i === 0 });
      }
    return positions.solve();
  });
  api.handle('POST /api/audition', (request) => audition.start(request));
  api.handle('POST /api/audition/stop', () => audition.stop());
  api.handle('GET /api/outputs/latest', ({ output }) => soundcheck.latest(output));
  api.handle('POST /api/outputs/test', (target) => soundcheck.test(target));
  api.handle('POST /api/outputs/sweep', (target) => soundcheck.sweep(target));
}
