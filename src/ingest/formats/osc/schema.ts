import { z } from 'zod';
import { unitOptionsShape } from '../unit-options.ts';

const { accelUnit, gyroUnit, timeUnit, accelCounts, gyroCounts } = unitOptionsShape;

export const senderSchema = z.strictObject({
  address: z
    .string()
    .regex(/^(\/[!-.0-~]+){1,16}$/, 'expected an address such as "/imu/{sensor}".')
    .max(256)
    .describe('{sensor} in it is the id, and * any segment'),
  args: z
    .array(z.string().min(1).max(32))
    .min(1)
    .max(64)
    .describe('In order: ax ay az gx gy gz, time, sensor, _ to leave one out, or a name of your own'),
  sensor: z.string().min(1).max(64).optional().describe('The id, where the message has none'),
  accelUnit: accelUnit.describe('g if not given, unless gravity shows another'),
  gyroUnit: gyroUnit.describe('deg/s if not given, unless the movement shows another'),
  accelCounts,
  gyroCounts,
  timeUnit: timeUnit.unwrap().default('s'),
  timetag: z.boolean().optional().describe("Takes the time from the bundle's time tag"),
});

export const sendersSchema = z.array(senderSchema).max(64).optional().describe('OSC senders that Tutti does not know');

export type SenderConfig = z.output<typeof senderSchema>;
