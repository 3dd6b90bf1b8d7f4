// Opens WebSocket clients that each subscribe to the dancers and the ensemble. It runs in its own process.
import { WebSocket } from 'ws';

const [url, count] = process.argv.slice(2);
for (let i = 0; i < Number(count); i++) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`);
  socket.on('open', () => socket.send(JSON.stringify({ type: 'subscribe', paths: ['/ensemble/*', '/dancer/*/*'] })));
}

// One more client acts as the operator's dashboard: it watches the mappings and keeps changing a range.
const config = await (await fetch(`${url}/api/config`)).json();
const operator = new WebSocket(`${url.replace('http', 'ws')}/ws`);
operator.on('open', () => operator.send(JSON.stringify({ type: 'watch', mappings: true })));
for (let step = 0; ; step++) {
  config.scenes.s0[0].in = [0, 1 + (step % 100) / 100];
  await fetch(`${url}/api/config`, { method: 'PUT', body: JSON.stringify(config) });
  await new Promise((resolve) => setTimeout(resolve, 100));
}
