// Simulates phones. Each sends what Tutti's phone page sends, 30 times a second, on its own secure WebSocket.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { simulateEnsemble } from '../../dist/index.js';

const [RATE, LOOP_SECONDS] = [30, 8];
const MAX_BUFFERED_BYTES = 16_384;
const [count, ...ports] = process.argv.slice(2).map(Number);
/** The axes are turned into JSON in advance, to leave the processor to the show. */
const movements = simulateEnsemble({ dancers: 5 }).sensors.map(({ motion }) =>
  Array.from({ length: RATE * LOOP_SECONDS }, (_, n) =>
    motion(30 + n / RATE)
      .map((value, axis) => `"${'ag'[Math.floor(axis / 3)]}${'xyz'[axis % 3]}":${Number(value.toFixed(4))}`)
      .join(),
  ),
);

const phones = [];
const begin = performance.now();
let [next, written, joined] = [0, 0, 0];
setInterval(() => {
  const due = Math.floor(((performance.now() - begin) * RATE * count) / 1000);
  // After a delay this process catches up by at most a second, as a phone does after a pause in its Wi-Fi.
  for (next = Math.max(next, due - RATE * count); next < due; next++) {
    const [i, n] = [next % count, Math.floor(next / count)];
    const { socket, device } = phones[i] ?? {};
    if (socket?.readyState !== WebSocket.OPEN || socket.bufferedAmount > MAX_BUFFERED_BYTES) continue;
    written++;
    const time = (1.8e9 + next / count / RATE).toFixed(4);
    const values = movements[i % movements.length][(n + i) % (RATE * LOOP_SECONDS)];
    socket.send(`[{"sensor":"guest${i}.hand","device":"${device}","time":${time},${values}}]`);
  }
}, 2);
process.on('message', (message) => message === 'count' && console.log(written));

for (let i = 0; i < count; i++) {
  const url = `wss://127.0.0.1:${ports[i % ports.length]}/?code=bench`;
  const socket = new WebSocket(url, { rejectUnauthorized: false, perMessageDeflate: false })
    .on('open', () => ++joined === count && console.log('All have joined.'))
    .on('error', () => {});
  phones.push({ socket, device: randomBytes(21).toString('hex') });
  await sleep(begin + 20 * i - performance.now());
}
