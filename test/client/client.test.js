import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connect, TuttiError } from '../../src/client/node.ts';
import { commandRoutes } from '../../src/protocol/index.ts';
import { ROOT } from '../support/needs.js';
import { freeTcpPort, launch, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SHOW = { version: 1, sources: { demo: { type: 'simulate' } }, scenes: { one: [], two: [] } };
const start = (...args) => startTutti([scratch().write('show.json', SHOW), ...args]);

function open(url, options) {
  const errors = [];
  const tutti = connect(url, { onError: ({ message }) => errors.push(message), ...options });
  onTestFinished(() => tutti.close());
  return { tutti, errors };
}

/** A listener that keeps what it is given in `all`. */
function collector() {
  const all = [];
  return Object.assign((value) => all.push(value), { all });
}

test('subscriptions live side by side, each with its own paths, and end one at a time', async () => {
  const { tutti, errors } = open((await start()).url);
  const [levels, ensemble, hits, faders] = [collector(), collector(), collector(), collector()];
  const endLevels = tutti.subscribe(['/dancer/*/level'], levels);
  tutti.subscribe('/ensemble/level', ensemble, { rate: 10 });
  tutti.on('/dancer/*/hit', hits);
  tutti.on('/input/fader', faders);
  tutti.on('/dancer/*/levle', () => {});
  expect(tutti.value('/dancer/sim1/activity')).toBeNull();
  await until(() => hits.all.length > 0 && tutti.value('/dancer/sim1/activity') > 0);
  expect(Object.keys(levels.all.at(-1).values)).toEqual([1, 2, 3, 4, 5].map((n) => `/dancer/sim${n}/level`));
  expect(Object.keys(ensemble.all.at(-1).values)).toEqual(['/ensemble/level']);
  expect(hits.all[0]).toEqual({
    time: expect.any(Number),
    path: expect.stringMatching(/hit$/),
    value: expect.any(Number),
  });
  expect(errors).toEqual([expect.stringMatching(/levle.*level/)]);
  expect(() => tutti.value('/dancer/*/level')).toThrow('use subscribe()');

  endLevels();
  const [levelCount, ensembleCount] = [levels.all.length, ensemble.all.length];
  await tutti.commands.input({ name: 'fader', value: 0.5 });
  await until(() => faders.all.length > 0 && ensemble.all.length > ensembleCount + 3);
  expect([levels.all.length, faders.all.map(({ value }) => value)]).toEqual([levelCount, [0.5]]);

  const [past, replayed] = [collector(), collector()];
  tutti.subscribe('/ensemble/level', () => {}, { history: 60, onHistory: past });
  tutti.subscribe('/ensemble/level', replayed, { history: 60 });
  await until(() => past.all.length > 0 && replayed.all.length > 0);
  expect(past.all[0].times[0]).toBeLessThan(hits.all[0].time);
  expect(replayed.all[0]).toEqual({
    time: past.all[0].times[0],
    values: { '/ensemble/level': past.all[0].values['/ensemble/level'][0] },
  });
});

test('it waits for Tutti to start, and subscribes again after a restart', async () => {
  const port = await freeTcpPort();
  const { tutti, errors } = open(`127.0.0.1:${port}`);
  const [states, frames, statuses] = [collector(), collector(), collector()];
  tutti.onState(states);
  tutti.onStatus(statuses);
  tutti.subscribe('/ensemble/level', frames);
  await until(() => tutti.state === 'lost');
  await expect(tutti.commands.panic()).rejects.toMatchObject({ name: 'TuttiError', status: 0 });
  for (let run = 0; run < 2; run++) {
    const server = await start('--port', port);
    await until(() => frames.all.length > 0 && statuses.all.length > 0 && tutti.value('/ensemble/level') !== null);
    server.child.kill('SIGKILL');
    await until(() => tutti.state === 'lost');
    expect(tutti.value('/ensemble/level')).toBeNull();
    frames.all.length = statuses.all.length = 0;
  }
  tutti.close();
  expect(states.all).toEqual(['connecting', 'lost', 'open', 'lost', 'open', 'lost', 'closed']);
  expect(errors).toEqual(Array(3).fill(expect.stringContaining(`No answer from http://127.0.0.1:${port}`)));
});

test('a server that goes silent without closing is pinged, and then given up', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const sockets = [];
  class WebSocket extends EventTarget {
    send = vi.fn();
    close = vi.fn();
    number = sockets.push(this);
  }
  const { tutti } = open('http://tutti.invalid', { WebSocket });
  sockets[0].dispatchEvent(new MessageEvent('message', { data: '{"type":"hello","features":[]}' }));
  vi.advanceTimersByTime(4000);
  expect([tutti.state, sockets[0].send.mock.calls]).toEqual(['open', [['{"type":"ping"}']]]);
  vi.advanceTimersByTime(2000);
  expect([tutti.state, sockets.length]).toEqual(['lost', 2]);
});

test('commands run in order, need the token on a network address, and are followed by pushes', async () => {
  const { url } = await start('--host', '0.0.0.0', '--token', 'a b&c');
  const { tutti } = open(url);
  await expect(tutti.commands.scene({ name: 'two' })).rejects.toMatchObject({ status: 401 });
  tutti.setToken('a b&c');
  const [statuses, shows] = [collector(), collector()];
  tutti.onStatus(statuses);
  tutti.onReply('GET /api/shows', {}, shows);
  await until(() => tutti.mayChange && shows.all.length > 0);
  await Promise.all(['two', 'one', 'two'].map((name) => tutti.commands.scene({ name })));
  await tutti.refresh();
  expect(statuses.all.at(-1).scene).toBe('two');
  await expect(tutti.commands.scene({ name: 'tow' })).rejects.toThrow(/two/);
  await expect(tutti.commands.scene('two')).rejects.toThrow('as an object');

  await tutti.request('POST /api/shows/save', { name: 'copy' });
  await until(() => shows.all.length > 1);
  expect(shows.all.map((list) => list.shows.length)).toEqual([1, 2]);

  // A command that needs fields is refused for lack of them, and not for want of a route.
  for (const [name, { fields }] of commandRoutes()) {
    const error = await tutti.commands[name]().catch((thrown) => thrown);
    expect(error instanceof TuttiError ? error.status : 200, name).toBeOneOf(
      fields.safeParse({}).success ? [200, 400] : [400],
    );
  }
});

test('/client.js is under 10 kB and imports nothing, and the Node example logs a show', async () => {
  const { url } = await start();
  const source = await (await fetch(`${url}/client.js`)).text();
  expect(Buffer.byteLength(source)).toBeLessThan(10_000);
  expect(source).not.toMatch(/\bimport\b/);
  const example = launch(process.execPath, [join(ROOT, 'examples/log.js'), url]);
  await until(() => / hits at /.test(example.stdout) && /sim1 █/.test(example.stdout));
  expect(example.stderr).toBe('');
});

test('the published types accept right calls and refuse wrong ones, with no types but those of a browser', () => {
  const flags = '--ignoreConfig --strict --noEmit --skipLibCheck --module preserve --target es2023'.split(' ');
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const result = spawnSync(process.execPath, [tsc, ...flags, 'test/client/types.ts'], { cwd: ROOT, encoding: 'utf8' });
  expect([result.stdout, result.status]).toEqual(['', 0]);
});
