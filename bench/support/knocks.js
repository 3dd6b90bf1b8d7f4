// Times hits from a sensor's datagram to the OSC message that they cause.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { oscMessage } from '../../test/support/osc.js';
import { batchesOf, inBench, quantile, start } from './measure.js';

/** Frames between a probe's hits. The four probes take turns. */
const EVERY = 28;
const PROBES = 4;

async function listen() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 }).bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return socket;
}

/**
 * Twenty sensors at 100 Hz, each at its own moment in the frame: sixteen dance, and four rest between sharp knocks.
 * Returns the ms from each knock's datagram to each kind of answer.
 */
async function knock(socket, port, seconds, kindsIn, warmUp = 10) {
  const batches = batchesOf(4, warmUp + seconds, '', 25);
  const [delays, waiting] = [
    { hit: [], value: [] },
    { hit: new Map(), value: new Map() },
  ];
  const hear = (bytes) => {
    const now = performance.now();
    for (const [kind, probe] of kindsIn(bytes)) {
      if (waiting[kind].has(probe)) delays[kind].push(now - waiting[kind].get(probe));
      waiting[kind].delete(probe);
    }
  };
  socket.on('message', hear);
  const begin = performance.now();
  let sent = 0;
  for (let n = 0; n < 20 * 100 * (warmUp + seconds); n++) {
    // A little off 100 Hz, as a real clock is, so that the knocks fall at every point of Tutti's frame.
    const due = n * 0.5007;
    if (begin + due > performance.now()) await sleep(1);
    const [frame, i] = [Math.floor(n / 20), n % 20];
    const knocks = i < PROBES && frame % EVERY === (i * EVERY) / PROBES;
    const values = i < PROBES ? [knocks ? 4 : 0, 0, 1, 0, 0, 0] : batches[frame][i - PROBES].values;
    const bytes = oscMessage(
      `/imu/${i < PROBES ? `p${i}` : batches[0][i - PROBES].sensor}`,
      'dffffff',
      due / 1000,
      ...values,
    );
    if (knocks && frame > 100 * warmUp && ++sent)
      for (const each of Object.values(waiting)) each.set(i, performance.now());
    socket.send(bytes, port, '127.0.0.1');
  }
  await sleep(100);
  socket.off('message', hear);
  return { ...delays, sent };
}

export const figures = (delays, sent) => ({
  median: quantile(delays, 0.5),
  p99: quantile(delays, 0.99),
  answered: delays.length / sent,
});

/** Each probe whose address begins so, and where its arguments start. */
const found = (bytes, start) =>
  [...bytes.toString('latin1').matchAll(new RegExp(`${start}p(\\d)\\0+,[df]+\\0`, 'g'))].map((match) => ({
    probe: Number(match[1]),
    at: 4 * Math.ceil((match.index + match[0].length) / 4),
  }));

/** A stage of twenty sensors. Its `config` has Tutti answer, as fast as it can, what `throughTutti` sends. */
export async function openStage() {
  const [socket, spare] = [await listen(), await listen()];
  const [own, port] = [socket.address().port, spare.address().port];
  spare.close();
  const senders = [{ address: '/imu/{sensor}', args: ['time', 'ax', 'ay', 'az', 'gx', 'gy', 'gz'] }];
  const answer = (probe, leaf) => ({
    from: `/sensor/p${probe}/${leaf}`,
    to: { output: 'out', address: `/${leaf}/p${probe}` },
  });
  const levels = [];
  const answersIn = (bytes) => [
    ...found(bytes, '/hit/').map(({ probe }) => ['hit', probe]),
    ...found(bytes, '/level/').flatMap(({ probe, at }) => {
      const rises = bytes.readFloatBE(at) > levels[probe] + 0.05;
      levels[probe] = bytes.readFloatBE(at);
      return rises ? [['value', probe]] : [];
    }),
  ];
  return {
    config: {
      sources: { in: { type: 'osc', port, senders } },
      outputs: { out: { type: 'osc', port: own } },
      mappings: Array.from({ length: PROBES }, (_, probe) => [answer(probe, 'hit'), answer(probe, 'level')]).flat(),
    },
    throughTutti: (seconds, warmUp) => knock(socket, port, seconds, answersIn, warmUp),
    async throughRelay(seconds) {
      const relay = start(inBench('support/relay.js'), [own]);
      const delays = await knock(socket, Number(await once(relay.child.stdout, 'data')), seconds, (bytes) =>
        found(bytes, '/imu/').flatMap(({ probe, at }) => (bytes.readFloatBE(at + 8) > 0 ? [['hit', probe]] : [])),
      );
      await relay.stop();
      return delays;
    },
    close: () => socket.close(),
  };
}
