import { expect, test, vi } from 'vitest';
import { poll, startHub } from '../support/hub.js';

const pathsIn = ({ features }) => features.map(({ path }) => path);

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
  // An event overtakes frames, so both are waited for.
  await poll(() => [healthy.of('frame').length, healthy.of('event').length]).toEqual([10, 1]);
  expect([slow.of('frame').length, slow.of('event').length]).toEqual([0, 1]);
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

test('subscriptions with ids live side by side, and each is replaced or ended alone', async () => {
  const { play, connect } = startHub();
  play(['ana'], 50);
  const socket = await connect(['/sensor/ana/ax']);
  const subscribe = (id, paths) => socket.request({ type: 'subscribe', id, paths, rate: 100 });
  const nextFrames = async () => {
    socket.messages.length = 0;
    play(['ana'], 1);
    await socket.flush();
    return socket.of('frame').map(({ id, values }) => [id, values]);
  };
  subscribe('z', ['/sensor/ana/az']);
  subscribe(2, ['/sensor/ana/ay']);
  expect(await nextFrames()).toEqual([
    [undefined, { '/sensor/ana/ax': 0 }],
    ['z', { '/sensor/ana/az': 1 }],
    [2, { '/sensor/ana/ay': 0 }],
  ]);
  subscribe('z', []);
  subscribe(2, ['/sensor/ana/gx']);
  expect(await nextFrames()).toEqual([
    [undefined, { '/sensor/ana/ax': 0 }],
    [2, { '/sensor/ana/gx': 0 }],
  ]);
});

test('equal subscriptions are sent the same buffer, and one that joins them gets a frame at once', async () => {
  const { play, connect } = startHub();
  play(['ana'], 50);
  const [first, second] = [await connect(['/ensemble/*'], 0.1), await connect(['/ensemble/*'], 0.1)];
  play(['ana'], 5);
  const late = await connect(['/ensemble/*'], 0.1);
  play(['ana'], 5);
  await poll(() => [first, second, late].map((socket) => socket.of('frame').length)).toEqual([1, 1, 1]);
  expect(first.lastSent).toBe(second.lastSent);
});

test('a hit overtakes the frames that are waiting to be sent', async () => {
  const { hub, play, connect } = startHub();
  play(['ana'], 50);
  const socket = await connect(['/dancer/ana/*']);
  play(['ana'], 2);
  hub.event({ path: '/dancer/ana/hit' }, 1, 0.52);
  await poll(() => socket.messages.map(({ type }) => type)).toEqual(['hello', 'event', 'frame', 'frame']);
});

test('the 257th subscription of a connection is refused by its id', async () => {
  const socket = await startHub().connect();
  for (let id = 1; id <= 257; id++) socket.request({ type: 'subscribe', id, paths: ['/ensemble/level'] });
  await poll(() => socket.of('error')).toEqual([{ type: 'error', id: 257, message: expect.stringContaining('256') }]);
});

test('the status is pushed at once and then only when it changes, with what each client may see', async () => {
  let scene = 'one';
  const status = vi.fn(async (mayChange) => Buffer.from(JSON.stringify({ scene, mayChange })));
  const { accept } = startHub({}, { status });
  const [guest, operator] = [accept(false), accept(true)];
  await vi.waitUntil(() => !guest.isPaused && !operator.isPaused);
  for (const socket of [guest, operator]) socket.request({ type: 'watch', status: true });
  await guest.flush();
  await guest.flush();
  scene = 'two';
  const statusesOf = (socket) => socket.of('status').map((message) => message.status);
  await poll(() => [guest, operator].map(statusesOf)).toEqual(
    [false, true].map((mayChange) => ['one', 'two'].map((name) => ({ scene: name, mayChange }))),
  );
  scene = 'three';
  await operator.flush();
  expect(statusesOf(operator).at(-1).scene).toBe('three');
});
