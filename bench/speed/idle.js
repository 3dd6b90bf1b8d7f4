import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { quantile, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

async function firstFrame() {
  const begin = performance.now();
  const show = await startShow();
  const socket = new WebSocket(`${show.url.replace('http', 'ws')}/ws`);
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'subscribe', paths: ['/ensemble/level'] }));
  await new Promise((resolve) => socket.on('message', (data) => JSON.parse(data).type === 'frame' && resolve()));
  const ms = performance.now() - begin;
  socket.terminate();
  await show.stop();
  return ms;
}

export default async function idle() {
  const starts = [];
  while (starts.length < 5) starts.push(await firstFrame());
  report("start to a client's first frame, ms", { median: quantile(starts, 0.5), longest: quantile(starts, 1) });
  const show = await startShow({ sources: { unplugged: { type: 'serial', path: 'no-such-port' } } });
  // V8 compacts its heap once, some seconds after the start. The measurement begins after that.
  await sleep(20_000);
  report('idle, waiting for a serial port', { '% of a core': 100 * (await show.load(10)) });
  await show.stop();
}
