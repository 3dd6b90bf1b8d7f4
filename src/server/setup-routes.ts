import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { DEVICE_KINDS } from '../base/protocol-files.ts';
import { SixPositions } from '../ingest/calibration.ts';
import { PARAMETERS } from '../mapping/schema.ts';
import { parseMessage } from '../show/commands.ts';
import type { ShowController } from '../show/controller.ts';
import { listDevices } from '../show/device-list.ts';
import { bodyAs } from './fields.ts';

const integerIn = ([low, high]: readonly [number, number]): z.ZodNumber => z.int().min(low).max(high);

const outputRequest = z.object({ output: z.string() });
const outputTestRequest = outputRequest.extend({
  channel: integerIn(PARAMETERS.channel).default(1),
  cc: integerIn(PARAMETERS.cc).default(1),
  address: z
    .string()
    .max(256)
    .regex(/^(\/[^/\s#*,?[\]{}\P{ASCII}\p{Cc}]+)+$/u, 'expected an address such as "/mix/gain".')
    .default('/test'),
});
const devicesRequest = z.object({
  kinds: z
    .string()
    .default('serial,usb,midi,midiInput')
    .transform((list) => [...new Set(list.split(','))].sort())
    .pipe(z.array(z.enum(DEVICE_KINDS))),
});
const calibrationRequest = z.strictObject({
  sensor: z.string().max(64),
  sides: z.array(z.array(z.array(z.number().nullable()).length(7)).max(120)).max(6),
});

/** Routes for setting up equipment: listing devices, calibrating a sensor, and testing an output. */
export function setupRoutes(app: FastifyInstance, { soundcheck }: ShowController): void {
  app.addHook('preClose', async () => soundcheck.stop());
  app.get('/api/devices', ({ query }) => listDevices(parseMessage(devicesRequest, query).kinds));
  app.post('/api/calibrate', ({ body }) => {
    const { sensor, sides } = bodyAs(calibrationRequest, body);
    const positions = new SixPositions(sensor);
    for (const side of sides)
      for (const [i, row] of side.entries()) {
        const [time, ...values] = row.map((value) => value ?? Number.NaN);
        positions.push({ sensor, time, values, cut: i === 0 });
      }
    return positions.solve();
  });
  app.get('/api/outputs/latest', ({ query }) => soundcheck.latest(parseMessage(outputRequest, query).output));
  app.post('/api/outputs/test', ({ body }) => {
    soundcheck.test(bodyAs(outputTestRequest, body));
    return { ok: true };
  });
  app.post('/api/outputs/sweep', async ({ body }) => {
    await soundcheck.sweep(bodyAs(outputTestRequest, body));
    return { ok: true };
  });
}
