import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { MessagePort } from 'node:worker_threads';
import type { IStompSocket } from '@stomp/stompjs';
import { z } from 'zod';
import { isBrokerBehind } from '../base/load-policy.ts';
import { codeOf, excerpt, messageOf } from '../base/problem.ts';
import { connectEvents } from '../base/rpc.ts';
import type { ConnectionEvents, PublishEvents } from './broker-connection.ts';
import { localNetworkHint } from './local-network.ts';

const PORT = 61_613;
const CONNECT_MS = 3000;
const HEARTBEAT_MS = 2000;
/**
 * A broker sends a publisher only its greeting, heartbeats and errors. More than this means that it is no STOMP broker.
 */
const MAX_RECEIVED_BYTES = 64 * 1024;
const DISCONNECT_MS = 500;
const CHECK_BROKER = 'Start the broker with STOMP switched on, and check "url"';

export const stompKeys = {
  url: z
    .string()
    .refine(
      (url) => /^stomp:\/\/[^/]/.test(url) && URL.canParse(url),
      'expected a broker such as "stomp://127.0.0.1:61613".',
    )
    .default(`stomp://127.0.0.1:${PORT}`)
    .describe("The broker's address. A path after it names a RabbitMQ virtual host."),
  topic: z
    .string()
    .regex(/^[!-~]+$/, 'expected a destination with no spaces, such as "/topic/dance".')
    .max(256)
    .default('/topic/OpenMovement.Sensor.Wax')
    .describe("Where all its messages go: waxrec's topic if not given"),
  username: z.string().regex(/^.*$/).optional().describe('For a broker that asks who is sending'),
  password: z.string().regex(/^.*$/).optional().describe("That user's password"),
};

export type StompBroker = z.output<z.ZodObject<typeof stompKeys>>;

/** Adapts a TCP socket for the STOMP library, which expects a WebSocket. */
function asWebSocket(socket: Socket): IStompSocket {
  const adapter: IStompSocket = {
    url: '',
    onopen: null,
    onmessage: null,
    onclose: null,
    onerror: null,
    get readyState() {
      return socket.connecting ? 0 : socket.destroyed ? 3 : 1;
    },
    send: (data) => void socket.write(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer)),
    close: () => void socket.end(),
    terminate: () => void socket.destroy(),
  };
  let receivedBytes = 0;
  socket.on('connect', () => adapter.onopen?.());
  socket.on('close', () => adapter.onclose?.({}));
  socket.on('data', (bytes) => {
    receivedBytes += bytes.filter((byte) => byte > 13).length;
    try {
      if (receivedBytes > MAX_RECEIVED_BYTES) throw new Error('too much data');
      adapter.onmessage?.({ data: Uint8Array.from(bytes).buffer });
    } catch {
      socket.destroy(new Error('its answer is not STOMP'));
    }
  });
  return adapter;
}

/** Runs on the broker's thread. It sends the messages from the port until the port closes or the broker disconnects. */
export async function stompFrom(port: MessagePort, config: StompBroker): Promise<void> {
  const { Client } = await import('@stomp/stompjs');
  const url = new URL(config.url);
  const { username: login = decodeURIComponent(url.username), password = decodeURIComponent(url.password) } = config;
  const socket = connect({ host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || PORT), noDelay: true });
  const adapter = asWebSocket(socket);
  let problem = `it hung up. ${CHECK_BROKER}`;
  socket.on('error', (error) => {
    problem = `${codeOf(error) ?? messageOf(error)}. ${localNetworkHint(error) ?? CHECK_BROKER}`;
  });
  const closed = new Promise<void>((resolve) => socket.on('close', resolve));
  const connectTimer = setTimeout(() => socket.destroy(new Error('no answer')), CONNECT_MS);
  let [isOpen, isRefused] = [false, false];
  const client = new Client({
    webSocketFactory: () => adapter,
    connectHeaders: {
      host: decodeURIComponent(url.pathname.slice(1)) || '/',
      ...(login && { login, passcode: password }),
    },
    reconnectDelay: 0,
    heartbeatIncoming: HEARTBEAT_MS,
    heartbeatOutgoing: HEARTBEAT_MS,
    discardWebsocketOnCommFailure: true,
    onConnect() {
      clearTimeout(connectTimer);
      isOpen = true;
      emit('opened');
    },
    onStompError({ headers, body }) {
      const fix = isOpen ? 'Check "topic", and what this user may send to' : 'Check "username" and "password"';
      problem = `the broker says ${excerpt(`${headers.message}: ${body}`.trim(), 160)}. ${fix}`;
      isRefused = true;
      socket.destroy();
    },
  });
  const emit = connectEvents<ConnectionEvents, PublishEvents>(port, {
    publish(messages) {
      socket.cork();
      // With a content-length header, ActiveMQ would deliver bytes to its consumers, but waxrec's messages are text.
      for (let i = 0; i < messages.length && client.connected && !isBrokerBehind(socket.writableLength); i += 2)
        client.publish({ destination: messages[i], body: messages[i + 1], skipContentLengthHeader: true });
      socket.uncork();
    },
  });
  client.activate();
  await Promise.race([once(port, 'close'), closed]);
  clearTimeout(connectTimer);
  const disconnectTimer = setTimeout(() => socket.destroy(), DISCONNECT_MS);
  await client.deactivate();
  clearTimeout(disconnectTimer);
  socket.destroy();
  if (!isOpen || isRefused) throw new Error(problem);
}

export const STOMP_MODULE = import.meta.url;
