// Measures the delay from a sensor's datagram to the OSC message that it causes.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { oscMessage } from '../../test/support/osc.js';
import { batchesOf, inBench, quantile, start } from './measure.js';

/**
 * A probe is a sensor that rests between sharp spikes. Its spikes are this many frames apart; the probes take turns.
 */
const SPIKE_INTERVAL = 28;
const PROBES = 4;

async function listen() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 }).bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return socket;
}

/**
 * Sends twenty sensors at 100 Hz, spread evenly over the frame: sixteen that dance, and four probes. Returns the delays
 * in ms from each spike's datagram to each kind of response.
 */
async function sendSpikes(socket, port, seconds, parseResponses, warmUp = 10) {
  const batches = batchesOf(4, warmUp + seconds, '', 25);
  const [delays, waiting] = [
    { hit: [], value: [] },
    { hit: new Map(), value: new Map() },
  ];
  const onResponse = (bytes) => {
    const now = performance.now();
    for (const [kind, probe] of parseResponses(bytes)) {
      if (waiting[kind].has(probe)) delays[kind].push(now - waiting[kind].get(probe));
      waiting[kind].delete(probe);
    }
  };
  socket.on('message', onResponse);
  const begin = performance.now();
  let sent = 0;
  /** When each of the first probe's spikes was sent, in ms since 1970. */
  const firstProbeTimes = [];
  for (let n = 0; n < 20 * 100 * (warmUp + seconds); n++) {
    // The rate is slightly off 100 Hz, as a real device's is, so that spikes fall at every point of Tutti's frame.
    const due = n * 0.5007;
    if (begin + due > performance.now()) await sleep(1);
    const [frame, i] = [Math.floor(n / 20), n % 20];
    const isSpike = i < PROBES && frame % SPIKE_INTERVAL === (i * SPIKE_INTERVAL) / PROBES;
    const values = i < PROBES ? [isSpike ? 4 : 0, 0, 1, 0, 0, 0] : batches[frame][i - PROBES].values;
    const bytes = oscMessage(
      `/imu/${i < PROBES ? `p${i}` : batches[0][i - PROBES].sensor}`,
      'dffffff',
      due / 1000,
      ...values,
    );
    if (isSpike && frame > 100 * warmUp && ++sent)
      for (const each of Object.values(waiting)) each.set(i, performance.now());
    if (isSpike && i === 0 && frame > 100 * warmUp) firstProbeTimes.push(performance.timeOrigin + performance.now());
    socket.send(bytes, port, '127.0.0.1');
  }
  await sleep(100);
  socket.off('message', onResponse);
  return { ...delays, sent, firstProbeTimes };
}

export const figures = (delays, sent) => ({
  median: quantile(delays, 0.5),
  p99: quantile(delays, 0.99),
  answered: delays.length / sent,
});

/**
 * Finds the probes' messages whose address has this prefix. Returns each one's probe, and the offset of its arguments.
 */
const findProbeMessages = (bytes, start) =>
  [...bytes.toString('latin1').matchAll(new RegExp(`${start}p(\\d)\\0+,[df]+\\0`, 'g'))].map((match) => ({
    probe: Number(match[1]),
    at: 4 * Math.ceil((match.index + match[0].length) / 4),
  }));

/**
 * Sets up the measurement. `config` makes Tutti respond to the probes, and `throughTutti` sends the sensors to it.
 * `throughRelay` sends them through a bare UDP relay instead, as a baseline.
 */
export async function openStage() {
  const [socket, spare] = [await listen(), await listen()];
  const [own, port] = [socket.address().port, spare.address().port];
  spare.close();
  const senders = [{ address: '/imu/{sensor}', args: ['time', 'ax', 'ay', 'az', 'gx', 'gy', 'gz'] }];
  const mappingOf = (probe, leaf) => ({
    from: `/sensor/p${probe}/${leaf}`,
    to: { output: 'out', address: `/${leaf}/p${probe}` },
  });
  const levels = [];
  const responsesIn = (bytes) => [
    ...findProbeMessages(bytes, '/hit/').map(({ probe }) => ['hit', probe]),
    ...findProbeMessages(bytes, '/level/').flatMap(({ probe, at }) => {
      const rises = bytes.readFloatBE(at) > levels[probe] + 0.05;
      levels[probe] = bytes.readFloatBE(at);
      return rises ? [['value', probe]] : [];
    }),
  ];
  return {
    config: {
      sources: { in: { type: 'osc', port, senders } },
      outputs: { out: { type: 'osc', port: own } },
      mappings: Array.from({ length: PROBES }, (_, probe) => [
        mappingOf(probe, 'hit'),
        mappingOf(probe, 'level'),
      ]).flat(),
    },
    throughTutti: (seconds, warmUp) => sendSpikes(socket, port, seconds, responsesIn, warmUp),
    /** Like `throughTutti`, but the response is the hit's event on a WebSocket that has subscribed to it. */
    toSubscriber(subscriber, seconds, warmUp) {
      const both = {
        on: subscriber.on.bind(subscriber),
        off: subscriber.off.bind(subscriber),
        send: socket.send.bind(socket),
      };
      const hitsIn = (bytes) => {
        const [, probe] = /^{"type":"event".*"\/dancer\/p(\d)\/hit"/.exec(bytes) ?? [];
        return probe ? [['hit', Number(probe)]] : [];
      };
      return sendSpikes(both, port, seconds, hitsIn, warmUp);
    },
    async throughRelay(seconds) {
      const relay = start(inBench('support/relay.js'), [own]);
      const delays = await sendSpikes(socket, Number(await once(relay.child.stdout, 'data')), seconds, (bytes) =>
        findProbeMessages(bytes, '/imu/').flatMap(({ probe, at }) =>
          bytes.readFloatBE(at + 8) > 0 ? [['hit', probe]] : [],
        ),
      );
      await relay.stop();
      return delays;
    },
    close: () => socket.close(),
  };
}
