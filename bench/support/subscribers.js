// Opens WebSocket clients with one subscription, in a process of their own. It reports how much they have received.
import { once } from 'node:events';
import { WebSocket } from 'ws';

const [url, count, subscription] = process.argv.slice(2);
let received = 0;
for (let i = 0; i < Number(count); i++) {
  const socket = new WebSocket(url, { skipUTF8Validation: true });
  socket.on('message', () => received++);
  await once(socket, 'open');
  socket.send(subscription);
}
process.on('message', (message) => message === 'received' && process.send(received));
console.log('ready');
