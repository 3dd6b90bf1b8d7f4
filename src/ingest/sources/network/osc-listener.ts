import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, isIPv6, type Socket } from 'node:net';
import { whyNotListening } from '../../../net/listening.ts';
import type { OscPlace } from '../../../net/schema.ts';
import type { Connection } from '../device.ts';
import { OscStream } from './osc-stream.ts';

const MAX_CONNECTIONS = 256;
const KEEP_ALIVE_MS = 5000;
/** At most this much of one sender's backlog is read in a turn of the event loop. */
const BYTES_PER_TURN = 4096;

export interface Peer {
  address: string;
  port: number;
}

export interface OscHearer {
  /** The bytes are only valid during the call. */
  packet(bytes: Buffer, from: Peer): void;
  broken(reason: string): void;
  lost(): void;
}

async function listenOnUdp({ host, port }: OscPlace, receiver: OscHearer): Promise<Connection> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  try {
    await once(socket.bind(port, host), 'listening');
  } catch (error) {
    socket.close();
    throw error;
  }
  try {
    socket.setRecvBufferSize(4 * 1024 * 1024);
  } catch {
    // The system's default size is acceptable.
  }
  socket.on('error', receiver.lost).on('message', receiver.packet);
  return { close: () => new Promise((resolve) => socket.close(resolve)) };
}

async function readAll(socket: Socket, { framing }: OscPlace, receiver: OscHearer): Promise<void> {
  const from = { address: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 };
  const stream = new OscStream(framing, (bytes) => receiver.packet(bytes, from), receiver.broken);
  const chunks: AsyncIterator<Buffer> = socket[Symbol.asyncIterator]();
  // A sender may disconnect at any moment, which is not an error.
  const next = async (): Promise<Buffer | undefined> => (await chunks.next().catch(() => undefined))?.value;
  for (let chunk = await next(); chunk; chunk = await next())
    for (let at = 0; at < chunk.length; at += BYTES_PER_TURN) {
      if (at > 0) await new Promise(setImmediate);
      stream.write(chunk.subarray(at, at + BYTES_PER_TURN));
    }
  stream.end();
}

async function listenOnTcp(address: OscPlace, receiver: OscHearer): Promise<Connection> {
  const sockets = new Set<Socket>();
  const server = createServer({ keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS }, (socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    void readAll(socket, address, receiver).finally(() => socket.destroy());
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(address.port, address.host), 'listening');
  server.on('error', receiver.lost);
  return {
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

/** Rejects with an error that names the cause and the fix. */
export async function listenForOsc(address: OscPlace, receiver: OscHearer): Promise<Connection> {
  try {
    return await (address.transport === 'tcp' ? listenOnTcp : listenOnUdp)(address, receiver);
  } catch (error) {
    throw new Error(whyNotListening(error, address.host, address.port));
  }
}
