import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { figures, openStage } from '../support/knocks.js';
import { folder, inBench, putLast, quantile, start, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const SUBSCRIBERS = 200;
const SUBSCRIPTION = JSON.stringify({ type: 'subscribe', paths: ['/ensemble/*', '/dancer/*/*'], rate: 30 });
const SECONDS = 8;
const ROUNDS = 3;

const socketUrlOf = ({ url }) => `${url.replace('http', 'ws')}/ws`;

async function addSubscribers(url, count) {
  const subscribers = start(inBench('support/subscribers.js'), [url, count, SUBSCRIPTION]);
  await once(subscribers.child.stdout, 'data');
  return subscribers;
}

async function subscribe(url) {
  const socket = new WebSocket(url);
  await once(socket, 'message');
  socket.send(SUBSCRIPTION);
  return socket;
}

/** The server's share of a core while it has the subscribers, and the messages that each of them gets in a second. */
async function measure(server, url, whileMeasuring = () => {}) {
  const subscribers = await addSubscribers(url, SUBSCRIBERS);
  const received = async () => (await once(subscribers.child.send('received') && subscribers.child, 'message'))[0];
  await sleep(2000);
  const [before, begin] = [await received(), performance.now()];
  const [load] = await Promise.all([server.load(SECONDS), whileMeasuring()]);
  const rate = (1000 * ((await received()) - before)) / (performance.now() - begin) / SUBSCRIBERS;
  await subscribers.stop();
  return { load, rate };
}

/** Writes what one more subscriber receives to a file, for the bare server to send. */
async function record(url, file) {
  const [socket, begin, messages] = [await subscribe(url), performance.now(), []];
  socket.on('message', (bytes) => messages.push([performance.now() - begin, String(bytes)]));
  await sleep(1000 * SECONDS);
  socket.terminate();
  writeFileSync(file, JSON.stringify(messages));
}

async function compareProcessorTime() {
  const show = await startShow({ sources: { demo: { type: 'simulate' } } });
  const file = join(folder, 'messages.json');
  const rounds = [];
  await sleep(10_000);
  while (rounds.length < ROUNDS) {
    const alone = await show.load(SECONDS);
    const tutti = await measure(show, socketUrlOf(show), () => record(socketUrlOf(show), file));
    const server = start(inBench('support/bare-broadcast.js'), [file]);
    const bare = await measure(server, `ws://127.0.0.1:${Number(await once(server.child.stdout, 'data'))}`);
    await server.stop();
    const round = { added: (tutti.load - alone) / bare.load, whole: tutti.load / bare.load };
    rounds.push(round);
    report('200 subscribers, % of a core', { alone: 100 * alone, tutti: 100 * tutti.load, bare: 100 * bare.load });
    report('  messages a second to each', { tutti: tutti.rate, bare: bare.rate });
  }
  await show.stop();
  const medianOf = (key) =>
    quantile(
      rounds.map((round) => round[key]),
      0.5,
    );
  report('processor time against bare ws', { 'what they add': medianOf('added'), 'all of Tutti': medianOf('whole') });
}

async function measureHits() {
  for (const receiver of ['OSC', 'the last subscriber']) {
    const probes = await openStage();
    const show = await startShow(probes.config);
    const others = await addSubscribers(socketUrlOf(show), SUBSCRIBERS - 1);
    putLast(others);
    const last = await subscribe(socketUrlOf(show));
    const { hit, sent } = await (receiver === 'OSC' ? probes.throughTutti(20, 5) : probes.toSubscriber(last, 20, 5));
    last.terminate();
    await Promise.all([others.stop(), show.stop()]);
    probes.close();
    report(`hit to ${receiver}, ms`, figures(hit, sent));
  }
}

export default async function subscribers() {
  await compareProcessorTime();
  await measureHits();
}
