// The baseline for subscribers: a bare `ws` server that sends recorded messages to every client, at their recorded times.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';

const recorded = JSON.parse(readFileSync(process.argv[2], 'utf8')).map(([ms, text]) => [ms, Buffer.from(text)]);
const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () => console.log(server.address().port));
for (;;) {
  const begin = performance.now();
  for (const [ms, bytes] of recorded) {
    if (begin + ms > performance.now()) await sleep(begin + ms - performance.now());
    for (const client of server.clients) client.send(bytes, { binary: false });
  }
}
