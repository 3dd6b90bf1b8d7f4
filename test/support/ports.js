// The benchmarks use this too, so it must not import vitest.
import { once } from 'node:events';
import { createServer } from 'node:net';

export async function freeTcpPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
