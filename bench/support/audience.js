// WebSocket clients that each follow the dancers and the ensemble, in a process of their own.
import { WebSocket } from 'ws';

const [url, count] = process.argv.slice(2);
for (let i = 0; i < Number(count); i++) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`);
  socket.on('open', () => socket.send(JSON.stringify({ type: 'subscribe', paths: ['/ensemble/*', '/dancer/*/*'] })));
}
