import { once } from 'node:events';
import { get } from 'node:http';
import { decode } from 'node-osc';
import { OSCQueryDiscovery } from 'oscquery';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { oscMessage } from '../support/osc.js';
import { freeTcpPort, startTutti, udpTo, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

async function serving(host) {
  const port = await freeTcpPort();
  const config = {
    version: 1,
    oscquery: { port, host },
    sources: { dancers: { type: 'simulate', dancers: 2 } },
    outputs: { web: { type: 'ws' } },
    scenes: { one: [{ name: 'wet', from: '/input/wet', to: { output: 'web', address: '/x' } }], two: [] },
  };
  const server = await startTutti([scratch().write('show.json', config)]);
  await until(async () => server.stderr.includes('OSCQuery is at') && (await server.get('/api/status')).time > 0.3);
  const ask = async (target) => {
    const response = await fetch(`http://127.0.0.1:${port}${target}`);
    return response.status === 200 ? response.json() : response.status;
  };
  const open = async (query = '', options = {}) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/${query}`, options);
    const [values, notices] = [[], []];
    socket.on('message', (data, isBinary) => (isBinary ? values.push(decode(data)) : notices.push(JSON.parse(data))));
    await once(socket, 'open');
    onTestFinished(() => socket.terminate());
    const of = (path) => values.filter(({ address }) => address === path).map(({ args }) => args[0].value);
    return { socket, notices, of, tell: (COMMAND, DATA) => socket.send(JSON.stringify({ COMMAND, DATA })) };
  };
  return { server, config, port, ask, open };
}

test('an independent client lists every feature with its range, and single attributes follow the proposal', async () => {
  const { server, port, ask } = await serving();
  // Not started, so it looks for nothing by mDNS.
  const service = await new OSCQueryDiscovery().queryNewService('127.0.0.1', port);
  expect(service.hostInfo).toMatchObject({ name: 'Tutti', oscPort: port, extensions: { LISTEN: true, RANGE: true } });
  const listed = new Map(service.flat().map((method) => [method.full_path, method]));
  const features = await server.get('/api/features');
  expect(features.length).toBeGreaterThan(100);
  for (const { path, kind, range } of features.filter(({ path }) => !path.endsWith('/beat') && path !== '/x')) {
    const { access, arguments: args } = listed.get(path);
    expect([access, args[0].type], path).toEqual([path === '/input/wet' ? 3 : 1, kind === 'name' ? 's' : 'f']);
    if (kind !== 'name') expect(args[0].range.min <= range[0] && args[0].range.max >= range[1], path).toBe(true);
  }

  expect(await ask('/ensemble/level?RANGE')).toEqual({ RANGE: [{ MIN: 0, MAX: 1 }] });
  expect(await ask('/x?RANGE')).toEqual({});
  expect(await ask('/ensemble/tempo?RANGE')).toEqual({ RANGE: [{ MIN: 60, MAX: 180 }] });
  expect(await ask('/tutti/scene')).toMatchObject({ VALUE: ['one'], RANGE: [{ VALS: ['one', 'two'] }], ACCESS: 3 });
  expect(Object.keys((await ask('/input?CONTENTS')).CONTENTS)).toEqual(['wet']);
  const targets = ['/input/wet?VALUE', '/ensemble?TYPE', '/tutti/panic?VALUE', '/nobody', '/ensemble?COLOUR'];
  expect(await Promise.all(targets.map(ask))).toEqual([{}, {}, 204, 404, 400]);
});

test('values come between LISTEN and IGNORE, writes act, a changed cast is announced, and bad messages are skipped', async () => {
  const { server, config, port, ask, open } = await serving();
  const client = await open();
  client.socket.send('{"COMMAND":');
  client.socket.send(Buffer.of(1, 2, 3));
  for (const path of ['/ensemble/level', '/input/wet', '/tutti/mute/wet']) client.tell('LISTEN', path);
  await until(() => client.of('/ensemble/level').length > 3);
  client.tell('IGNORE', '/ensemble/level');
  client.socket.send(oscMessage('/input/wet', 'f', 0.5));
  await until(() => client.of('/input/wet').length);
  const levels = client.of('/ensemble/level').length;
  udpTo(port)(oscMessage('/tutti/mute/wet', 'i', 1));
  await until(() => client.of('/tutti/mute/wet').includes(true));
  expect([client.of('/input/wet'), await ask('/input/wet?VALUE')]).toEqual([[0.5], { VALUE: [0.5] }]);

  await server.call('PUT', '/api/config', { ...config, sources: { dancers: { type: 'simulate', dancers: 3 } } });
  await until(() => client.notices.some(({ COMMAND, DATA }) => COMMAND === 'PATH_CHANGED' && DATA === '/dancer'));
  const added = client.notices.find(({ COMMAND, DATA }) => COMMAND === 'PATH_ADDED' && DATA.startsWith('/dancer/'));
  expect((await ask(`${added.DATA}/level`)).TYPE).toBe('f');
  expect(client.of('/ensemble/level')).toHaveLength(levels);
  expect(server.stderr.match(/^warning.*/gm)).toEqual([expect.stringContaining('OSCQuery has skipped')]);
});

test("beyond loopback, writes take the token; and other websites' pages are refused", async () => {
  const { server, port, ask, open } = await serving('0.0.0.0');
  const token = server.stderr.match(/token (\w+)/)[1];
  (await open()).socket.send(oscMessage('/tutti/scene', 's', 'two'));
  udpTo(port)(oscMessage('/input/wet', 'f', 1));
  await until(() => server.stderr.includes('must be the token'));
  const state = async () => [(await ask('/tutti/scene')).VALUE, (await ask('/input/wet')).VALUE];
  expect(await state()).toEqual([['one'], undefined]);
  (await open(`?token=${token}`)).socket.send(oscMessage('/tutti/scene', 's', 'two'));
  udpTo(port)(oscMessage('/input/wet', 'fs', 1, token));
  await until(async () => String(await state()) === 'two,1');

  await expect(open('', { origin: 'http://example.com' })).rejects.toThrow('403');
  const [response] = await once(get({ host: '127.0.0.1', port, headers: { host: 'example.com' } }), 'response');
  expect(response.resume().statusCode).toBe(403);
});

test('an edit of the rate takes effect without closing the sockets of clients', async () => {
  const { server, config, port, open } = await serving();
  const client = await open();
  await server.call('PUT', '/api/config', { ...config, oscquery: { port, rate: 20 } });
  client.tell('LISTEN', '/ensemble/level');
  await until(() => client.of('/ensemble/level').length > 3 || client.socket.readyState !== WebSocket.OPEN);
  expect(client.socket.readyState).toBe(WebSocket.OPEN);
});

test('libossia, which builds its tree from the notices alone, gets every feature of a dancer who joins later', async () => {
  const { server, config, open, ask } = await serving();
  const client = await open();
  await ask('/');
  await server.call('PUT', '/api/config', { ...config, sources: { dancers: { type: 'simulate', dancers: 3 } } });
  await until(async () => (await ask('/sensor/sim3.rightLeg/hit')).TYPE);
  const paths = (await server.get('/api/features')).map(({ path }) => path).filter((path) => path.includes('sim3'));
  expect(paths.length).toBeGreaterThan(50);
  const added = () =>
    new Map(client.notices.flatMap((each) => (each.COMMAND === 'PATH_ADDED' ? [[each.DATA, each]] : [])));
  await until(() => paths.every((path) => added().get(path)?.TYPE));
  expect(added().get('/dancer/sim3/level')).toMatchObject({
    FULL_PATH: '/dancer/sim3/level',
    ACCESS: 1,
    RANGE: [{ MAX: 1 }],
  });
});

test('GO and hold are nodes, which take a nil as libossia sends it, and the hold can be listened to', async () => {
  const { server, port, open, ask } = await serving();
  const client = await open();
  client.tell('LISTEN', '/tutti/hold');
  await until(() => client.of('/tutti/hold').length);
  const types = await Promise.all(['go', 'back', 'hold'].map(async (name) => (await ask(`/tutti/${name}`)).TYPE));
  expect(types).toEqual(['N', 'N', 'T']);
  const send = udpTo(port);
  for (const [name, tags] of [
    ['zero', 'N'],
    ['go', 'N'],
    ['hold', 'T'],
  ])
    send(oscMessage(`/tutti/${name}`, tags));
  await until(() => client.of('/tutti/hold').length === 2);
  expect([client.of('/tutti/hold'), (await ask('/tutti/scene')).VALUE]).toEqual([[false, true], ['two']]);
  expect(server.stderr).not.toMatch(/^warning/m);
});
