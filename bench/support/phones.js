// Phones that each send what Tutti's own page sends, 30 times a second, on a secure WebSocket of their own.
import { randomBytes } from 'node:crypto';
import { request } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { simulateEnsemble } from '../../dist/index.js';

const [RATE, SECONDS] = [30, 8];
const [count, ...ports] = process.argv.slice(2).map(Number);
const movements = simulateEnsemble({ dancers: 5 }).sensors.map(({ motion }) =>
  Array.from({ length: RATE * SECONDS }, (_, n) =>
    motion(30 + n / RATE)
      .map((value, axis) => `"${'ag'[Math.floor(axis / 3)]}${'xyz'[axis % 3]}":${Number(value.toFixed(4))}`)
      .join(),
  ),
);

const mask = randomBytes(4);

/** For a text of over 125 bytes. */
function frameOf(text) {
  const frame = Buffer.allocUnsafe(8 + text.length);
  frame.writeUInt32BE(0x81fe0000 + text.length);
  frame.set(mask, 4);
  frame.latin1Write(text, 8);
  for (let i = 8; i < frame.length; i++) frame[i] ^= mask[i & 3];
  return frame;
}

const sockets = [];
const begin = performance.now();
let [sent, written, joined] = [0, 0, 0];
setInterval(() => {
  const due = Math.floor(((performance.now() - begin) * RATE * count) / 1000);
  // Where this process has been kept waiting it catches up, as a phone does after a hitch of its Wi-Fi.
  for (sent = Math.max(sent, due - RATE * count); sent < due; sent++) {
    const [i, n] = [sent % count, Math.floor(sent / count)];
    const socket = sockets[i];
    if (!socket?.writable || socket.writableLength > 16_384) continue;
    written++;
    const time = (1.8e9 + sent / count / RATE).toFixed(4);
    const values = movements[i % movements.length][(n + i) % (RATE * SECONDS)];
    socket.write(frameOf(`[{"sensor":"guest${i}.hand","device":"${socket.device}","time":${time},${values}}]`));
  }
}, 2);
process.on('message', (word) => word === 'count' && console.log(written));

for (let i = 0; i < count; i++) {
  const headers = {
    connection: 'upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': 13,
    'sec-websocket-key': randomBytes(16).toString('base64'),
  };
  request(`https://127.0.0.1:${ports[i % ports.length]}/?code=bench`, { headers, rejectUnauthorized: false })
    .on('upgrade', (_, socket) => {
      socket.device = randomBytes(21).toString('hex');
      sockets[i] = socket.on('error', () => {}).setNoDelay();
      socket.resume();
      if (++joined === count) console.log('All have joined.');
    })
    .on('error', () => {})
    .end();
  await sleep(begin + 20 * i - performance.now());
}
