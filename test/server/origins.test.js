import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { SILENT } from '../../src/base/problem.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { Token } from '../../src/net/trust.ts';
import { commandRoutes, ROUTES } from '../../src/protocol/index.ts';
import { Access } from '../../src/server/access.ts';
import { startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SHOW = { version: 1, scenes: { one: [], two: [] } };
const SKETCH = 'http://localhost:5173';
const SITE = 'https://visuals.example';

/** The origins in these tests are only headers. Every request goes to the test's own server. */
async function start(keys = {}, args = []) {
  const server = await startTutti([scratch().write('show.json', { ...SHOW, ...keys }), ...args]);
  async function ask(route, headers, body) {
    const [method, path] = route.split(' ');
    const [response] = await once(request(server.url + path, { method, headers }).end(body), 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  async function open(origin, query = '') {
    const socket = new WebSocket(`${server.url.replace('http', 'ws')}/ws${query}`, { origin });
    const messages = [];
    socket.on('message', (data) => messages.push(JSON.parse(data)));
    onTestFinished(() => socket.terminate());
    await once(socket, 'message');
    return { socket, messages };
  }
  return { server, ask, open };
}

test('a page on loopback may watch with no set-up, and needs the token for everything else', async () => {
  const { server, ask, open } = await start();
  for (const route of ['GET /api/status', 'GET /api/features', 'GET /client.js'])
    expect(await ask(route, { origin: SKETCH })).toMatchObject({
      status: 200,
      headers: { 'access-control-allow-origin': SKETCH, vary: 'Origin' },
    });
  const guarded = [
    ...Object.keys(ROUTES).filter((name) => !ROUTES[name].isPublic),
    ...commandRoutes().map(([type]) => `POST /api/${type}`),
  ];
  for (const route of guarded)
    expect(await ask(route, { origin: SKETCH }), route).toMatchObject({
      status: 401,
      headers: { 'access-control-allow-origin': SKETCH },
    });
  // An image or a link on another page has no Origin.
  expect((await ask('GET /api/config', { 'sec-fetch-site': 'same-site' })).status).toBe(401);
  expect((await ask('GET /', { 'sec-fetch-site': 'cross-site' })).status).toBe(200);
  expect((await ask('GET /api/config', { origin: server.url, 'sec-fetch-site': 'same-origin' })).status).toBe(200);

  const { socket, messages } = await open(SKETCH);
  socket.send(JSON.stringify({ type: 'scene', name: 'two' }));
  socket.send(JSON.stringify({ type: 'watch', routes: ['/api/phones'] }));
  await until(() => messages.length === 3);
  const refusal = expect.stringContaining('token');
  expect(messages).toMatchObject([{ mayChange: false }, { message: refusal }, { error: refusal }]);
  expect((await server.get('/api/status')).scene).toBe('one');

  const [, token] = await until(() => server.stderr.match(/localhost:5173 is watching.*token (\w+)/));
  await ask('POST /api/scene', { origin: SKETCH, authorization: `Bearer ${token}` }, '{"name":"two"}');
  expect((await server.get('/api/status')).scene).toBe('two');
  expect((await open(SKETCH, `?token=${token}`)).messages[0].mayChange).toBe(true);
});

test('a refused origin is named with how to allow it, and the config allows and refuses it while playing', async () => {
  const { server, ask, open } = await start();
  const warningsFor = async (headers) => JSON.parse((await ask('GET /api/status', headers)).body).warnings ?? [];
  const refused = await ask('GET /api/status', { origin: SITE });
  expect([refused.status, refused.headers['access-control-allow-origin']]).toEqual([403, undefined]);
  await expect(open(SITE)).rejects.toThrow('403');
  expect(await warningsFor({})).toEqual([expect.stringContaining(`--allow-origin ${SITE}`)]);
  expect(await warningsFor({ origin: SKETCH })).toEqual([]);
  await until(() => server.stderr.includes('is watching'));
  expect(server.stderr.match(/visuals.example was refused/g)).toHaveLength(1);

  await server.call('PUT', '/api/config', { ...SHOW, origins: ['HTTPS://Visuals.example:443/'] });
  const { socket, messages } = await open(SITE);
  expect([messages[0].mayChange, await warningsFor({})]).toEqual([false, []]);
  await Promise.all([once(socket, 'close'), server.call('PUT', '/api/config', SHOW)]);
  await expect(open(SITE)).rejects.toThrow('403');
});

test('a preflight is answered for an allowed origin only, and the host name is still checked', async () => {
  const { ask } = await start({}, ['--allow-origin', SITE, '--allow-origin', 'null']);
  const preflight = (origin) =>
    ask('OPTIONS /api/config', {
      origin,
      'access-control-request-method': 'PUT',
      'access-control-request-private-network': 'true',
    });
  for (const origin of [SITE, 'null'])
    expect(await preflight(origin)).toMatchObject({
      status: 204,
      headers: {
        'access-control-allow-origin': origin,
        'access-control-allow-private-network': 'true',
        'access-control-allow-methods': expect.stringContaining('PUT'),
        'access-control-allow-headers': expect.stringContaining('authorization'),
      },
    });
  expect((await preflight('https://other.example')).status).toBe(403);
  expect((await ask('GET /api/status', { origin: SITE, host: 'visuals.example' })).status).toBe(403);
});

test.for([
  ['http://localhost', '127.0.0.1', true],
  ['https://127.0.0.2:8443', '::ffff:127.0.0.1', true],
  ['http://[::1]:3000', '::1', true],
  ['http://sketch.localhost:3000', '192.0.2.1', true],
  ['http://localhost:5173', '192.0.2.2', false],
  ['null', '127.0.0.1', false],
  ['http://localhost.example', '127.0.0.1', false],
  ['http://127.0.0.1.example', '127.0.0.1', false],
  ['http://visuals.example', '127.0.0.1', false],
  ['https://visuals.example:8443', '127.0.0.1', false],
  ['https://visuals.example', '192.0.2.2', true],
])('the origin %s, in a browser at %s, may watch: %s', ([origin, remoteAddress, expected]) => {
  const access = new Access({ host: '0.0.0.0', token: new Token(), listedOrigins: () => [SITE], log: SILENT });
  const socket = { remoteAddress, localAddress: '192.0.2.1' };
  expect(access.mayWatch({ headers: { origin, host: '192.0.2.1:8440' }, socket })).toBe(expected);
});

test.for([
  ['visuals.example', 'begins with its scheme'],
  ['localhost:5173', 'begins with its scheme'],
  ['https://visuals.example/sketch.html', 'Write "https://visuals.example"'],
  ['*', 'no wildcards'],
  ['file:///sketch.html', 'list "null"'],
])('%s is refused as an origin, with the fix', ([origin, fix]) => {
  expect(() => parseConfig({ version: 1, origins: [origin] }, SILENT)).toThrow(fix);
});

test('--allow-origin refuses what is not an origin', () => {
  expect(tutti(['--allow-origin', '*'])).toMatchObject({ status: 1, stderr: expect.stringContaining('no wildcards') });
});
