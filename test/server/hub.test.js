import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SILENT } from '../../src/base/problem.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { Hub } from '../../src/server/hub.ts';
import { Show } from '../../src/show/show.ts';

/** Stands in for a WebSocket. A test sets `bufferedAmount` to imitate a client that reads slowly. */
class FakeSocket extends EventEmitter {
  OPEN = 1;
  readyState = 1;
  bufferedAmount = 0;
  isPaused = false;
  messages = [];
  send = (text) => this.messages.push(JSON.parse(text));
  close = vi.fn();
  terminate = vi.fn();
  pause = () => (this.isPaused = true);
  resume = () => (this.isPaused = false);
  request = (message) => this.emit('message', JSON.stringify(message));
  of = (type) => this.messages.filter((message) => message.type === type);
}

/** A hub on a real show that is never started. `play` feeds its engine by hand, at 100 Hz. */
function startHub(config = {}) {
  const show = new Show(parseConfig({ version: 1, ...config }), SILENT);
  const controller = { show, onConfig: new Set(), run: vi.fn() };
  const hub = new Hub(controller, {});
  let frame = 0;
  const play = (sensors, frames) => {
    for (const end = frame + frames; frame < end; frame++)
      for (const sensor of sensors) show.engine.push({ sensor, time: frame / 100, values: [0, 0, 1, 0, 0, 0] });
  };
  const accept = (mayChange = true) => {
    const socket = new FakeSocket();
    hub.accept(socket, mayChange);
    onTestFinished(() => socket.emit('close'));
    return socket;
  };
  const connect = async (paths, rate = 100) => {
    const socket = accept();
    await vi.waitUntil(() => !socket.isPaused);
    if (paths) socket.request({ type: 'subscribe', paths, rate });
    return socket;
  };
  return { hub, controller, play, accept, connect };
}

const pathsIn = ({ features }) => features.map(({ path }) => path);
const poll = (read) => expect.poll(read, { timeout: 10_000 });

test('a client is not read until it has been sent its hello, which lists the features', async () => {
  const { play, accept } = startHub();
  play(['ana'], 50);
  const socket = accept(false);
  expect([socket.isPaused, socket.messages]).toEqual([true, []]);
  await vi.waitUntil(() => !socket.isPaused);
  expect(socket.messages).toMatchObject([{ type: 'hello', version: 1, mayChange: false }]);
  expect(pathsIn(socket.messages[0])).toContain('/dancer/ana/level');
});

test('each client gets its own paths at its own rate, and none without a subscription', async () => {
  const { play, connect } = startHub();
  play(['ana'], 50);
  const [fast, slow, idle] = [await connect(['/sensor/ana/az']), await connect(['/sensor/*/ax'], 10), await connect()];
  play(['ana'], 100);
  await poll(() => [fast, slow].map((socket) => socket.of('frame').length)).toEqual([100, 10]);
  expect([fast, slow].map((socket) => socket.of('frame')[0].values)).toEqual([
    { '/sensor/ana/az': 1 },
    { '/sensor/ana/ax': 0 },
  ]);
  expect(idle.messages).toHaveLength(1);
});

test('a dancer who joins while a hello is being built is announced after that hello', async () => {
  const { play, accept } = startHub();
  play(['ana'], 50);
  const socket = accept();
  play(['ana', 'ben'], 50);
  await poll(() => socket.messages.map(({ type }) => type)).toEqual(['hello', 'features']);
  expect(pathsIn(socket.messages[1])).toContain('/dancer/ben/level');
});

test('an event goes only to the clients whose paths match it', async () => {
  const { hub, connect } = startHub();
  const [other, matching] = [await connect(['/ensemble/*']), await connect(['/dancer/*/hit'])];
  hub.event({ path: '/dancer/ana/hit' }, 0.123_456_789, 2);
  await poll(() => matching.of('event')).toEqual([
    { type: 'event', time: 2, path: '/dancer/ana/hit', value: 0.123_457 },
  ]);
  expect(other.of('event')).toEqual([]);
});

test('a slow client misses frames but not events, and one that has stopped reading is disconnected', async () => {
  const { hub, play, connect } = startHub();
  play(['ana'], 50);
  const paths = ['/dancer/ana/*'];
  const [slow, stuck, healthy] = [await connect(paths), await connect(paths), await connect(paths)];
  slow.bufferedAmount = 65 * 1024;
  stuck.bufferedAmount = 33 * 1024 ** 2;
  play(['ana'], 10);
  hub.event({ path: '/dancer/ana/hit' }, 1, 0.6);
  await poll(() => healthy.of('event').length).toBe(1);
  expect([healthy.of('frame').length, slow.of('frame').length, slow.of('event').length]).toEqual([10, 0, 1]);
  expect([slow, stuck].map(({ terminate }) => terminate.mock.calls.length)).toEqual([0, 1]);
});

test('only a client that may change the show has its commands run', async () => {
  const { controller, accept } = startHub();
  const [guest, operator] = [accept(false), accept(true)];
  await vi.waitUntil(() => !guest.isPaused && !operator.isPaused);
  guest.request({ type: 'scene', name: 'finale' });
  operator.request({ type: 'panic' });
  expect(controller.run.mock.calls).toEqual([[{ type: 'panic' }]]);
  expect(guest.of('error')).toEqual([{ type: 'error', message: expect.stringContaining('token') }]);
});

test('mappings are reported only to the clients that watch them', async () => {
  const mappings = [{ name: 'swell', from: '/ensemble/level', to: { output: 'web', address: '/swell' } }];
  const { connect } = startHub({ outputs: { web: { type: 'ws' } }, mappings });
  const [other, watcher] = [await connect(), await connect()];
  watcher.request({ type: 'watch', mappings: true });
  await poll(() => watcher.of('mappings')[0]?.mappings).toMatchObject([{ name: 'swell' }]);
  expect(other.of('mappings')).toEqual([]);
});

test('the 257th client is refused, and is accepted once another has left', () => {
  const { hub, accept } = startHub();
  const [first] = Array.from({ length: 256 }, () => accept());
  expect(accept().close).toHaveBeenCalledWith(1013, expect.stringContaining('256 clients'));
  first.emit('close');
  expect(accept().close).not.toHaveBeenCalled();
  expect(hub.clients.size).toBe(256);
});
