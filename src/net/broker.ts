import { randomBytes } from 'node:crypto';
import { Socket } from 'node:net';
import type { MqttClient } from 'mqtt';
import { z } from 'zod';
import { codeOf, messageOf } from '../base/problem.ts';
import { localNetworkHint } from './local-network.ts';

export const brokerKeys = {
  url: z
    .string()
    .refine(
      (url) => /^(mqtts?|wss?):\/\/[^/]/.test(url) && URL.canParse(url),
      'expected a broker such as "mqtt://192.168.1.10:1883".',
    )
    .default('mqtt://127.0.0.1:1883'),
  topic: z
    .string()
    .regex(/^[\w.-]+(\/[\w.-]+)*$/, 'expected words between slashes, with no + or #.')
    .max(128)
    .default('tutti')
    .describe('The start of every topic'),
  username: z.string().optional(),
  password: z.string().optional(),
};

export type BrokerConfig = z.output<z.ZodObject<typeof brokerKeys>>;

/** This process's id as a collector. It is new at each start, because the collector's clock restarts too. */
export const COLLECTOR = randomBytes(6).toString('hex');

/** The broker's host and port, without any password that the URL contains. */
export const brokerName = ({ url }: BrokerConfig): string => new URL(url).host;

/**
 * Connects with a clean session and no queue, so that nothing stale is sent later. Rejects with an error that names the
 * cause and the fix.
 */
export async function connectBroker({ url, username, password }: BrokerConfig): Promise<MqttClient> {
  const { connectAsync } = await import('mqtt');
  try {
    const options = {
      username,
      password,
      clean: true,
      reconnectPeriod: 0,
      queueQoSZero: false,
      keepalive: 3,
      connectTimeout: 2000,
    };
    const client = await connectAsync(url, options, false);
    if (client.stream instanceof Socket) client.stream.setNoDelay(true);
    return client.on('error', () => {});
  } catch (error) {
    const fix = /authori|password/i.test(messageOf(error))
      ? 'Check "username" and "password"'
      : 'Start the broker, and check "url"';
    throw new Error(`${messageOf(error) || codeOf(error)}. ${localNetworkHint(error) ?? fix}`);
  }
}
