import { z } from 'zod';

const name = z.string().min(1).max(64);

export const AuditionRequest = z.strictObject({
  instrument: name.describe('Such as `piano`.'),
  output: name,
  dancers: z.array(name).min(1).max(256).optional().describe('Who plays it. Without them, everyone.'),
  scene: name.optional().describe("The scene in whose key simulated dancers play. Without it, the show's key."),
  alone: z.boolean().default(false).describe('Solos it.'),
});
export type AuditionRequest = z.infer<typeof AuditionRequest>;

export const AuditionReport = z.object({
  instrument: z.string(),
  playedBy: z.enum(['dancers', 'simulation']).describe('Simulated dancers play it if the real ones were still.'),
});
export type AuditionReport = z.infer<typeof AuditionReport>;
