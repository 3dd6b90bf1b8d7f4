import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { openPage } from '../support/browser.js';
import { oscMessage } from '../support/osc.js';
import { connect, freeTcpPort, freeUdpPort, startTutti, tutti, udpTo, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SHOW = { version: 1, scenes: { one: [], two: [], three: [] } };

/** It listens on a network address, and so requires the token. The tests still reach it by loopback. */
async function openToNetwork(keys = {}) {
  const server = await startTutti([scratch().write('show.json', { ...SHOW, ...keys }), '--host', '0.0.0.0']);
  const [, token] = await until(() => server.stderr.match(/#token=(\w+)/));
  return { server, token, scene: async () => (await server.get('/api/status')).scene };
}

test("on a network address every change needs the printed token, and a phone's code does not do", async () => {
  const [control, port] = [await freeUdpPort(), await freeTcpPort()];
  const sources = { push: { type: 'http', port, code: 'phone-code' } };
  const { server, token, scene } = await openToNetwork({ sources, control: { host: '0.0.0.0', port: control } });
  const posts = 'panic scene mute solo freeze record pause seek eject replay config/save config/check'.split(' ');
  const routes = [
    ...posts.map((path) => ['POST', path]),
    ['PUT', 'config'],
    ...['config', 'config/text', 'phones', '%63onfig'].map((path) => ['GET', path]),
  ];
  for (const [method, path] of routes)
    for (const authorization of ['', 'Bearer phone-code'])
      expect([path, (await server.call(method, `/api/${path}`, undefined, { authorization })).status]).toEqual([
        path,
        401,
      ]);

  const watcher = await connect(server.url);
  watcher.send({ type: 'scene', name: 'two' });
  udpTo(control)(oscMessage('/tutti/scene', 's', 'two'));
  await until(() => watcher.of('error').length > 0 && /OSC.*token/.test(server.stderr));
  await fetch(`http://127.0.0.1:${port}/api/scene?code=phone-code`, { method: 'POST', body: '{"name":"two"}' });
  expect([watcher.of('hello')[0].mayChange, await scene()]).toEqual([false, 'one']);

  await server.call('POST', '/api/scene', { name: 'two' }, { authorization: `Bearer ${token}` });
  expect(await scene()).toBe('two');
  udpTo(control)(oscMessage('/tutti/scene', 'ss', 'three', token));
  await until(async () => (await scene()) === 'three');
});

test('the dashboard only watches until it has the token', async (context) => {
  const { server, token, scene } = await openToNetwork();
  const page = await openPage(context, server.url);
  await page.getByLabel('Token').fill(token);
  await page.getByRole('button', { name: 'Unlock' }).click();
  await page.getByLabel('Token').waitFor({ state: 'detached' });
  await page.getByRole('button', { name: 'two' }).click();
  await until(async () => (await scene()) === 'two');

  const linked = await openPage(context, `${server.url}/#token=${token}`);
  await linked.getByRole('button', { name: 'Undo' }).waitFor();
  expect(linked.url()).not.toContain(token);
});

test("no request reads or writes outside the show's folder", async () => {
  const [inside, outside] = [scratch(), scratch()];
  const take = tutti(['simulate', '--seconds', 1]).stdout;
  const secret = outside.write('secret.csv', take);
  symlinkSync(secret, inside.path('link.csv'));
  inside.write('own.csv', take);
  const server = await startTutti([inside.write('show.json', SHOW)]);
  const put = async (source) => (await server.call('PUT', '/api/config', { version: 1, sources: { source } })).status;
  const replay = (file) => put({ type: 'replay', files: [file] });
  expect([await replay('own.csv'), await replay(secret), await replay('link.csv'), await replay('..')]).toEqual([
    200, 400, 400, 400,
  ]);
  expect([
    await put({ type: 'serial', path: secret }),
    await put({ type: 'phones', cert: secret, key: secret }),
  ]).toEqual([400, 400]);

  await server.call('POST', `/api/replay?name=${encodeURIComponent(`../../../..${outside.path('new.csv')}`)}`, take);
  expect(readdirSync(outside.path(''))).toEqual(['secret.csv']);
  for (const path of ['/../../package.json', '/%2e%2e/%2e%2e/package.json']) {
    const [response] = await once(get({ host: '127.0.0.1', port: new URL(server.url).port, path }), 'response');
    expect([403, 404]).toContain(response.resume().statusCode);
  }
});

test('a request over a limit is refused with a message that names the limit, and the show continues', async () => {
  const server = await startTutti([]);
  const put = async (body) => (await server.call('PUT', '/api/config', body)).body.error;
  expect(await put(' '.repeat(1024 * 1024 + 1))).toMatch(/over 1024 kB/);
  expect(await put('['.repeat(100_000))).toMatch(/nested more than 32 deep/);
  expect(await put({ version: 1, features: { lag: { maxMs: 1e9 } } })).toMatch(/maxMs.*5000/);

  const client = await connect(server.url, Array(257).fill('/ensemble/level'));
  expect((await until(() => client.of('error')[0])).message).toMatch(/paths.*256/);
  client.send(' '.repeat(200_000));
  expect((await once(client.socket, 'close'))[0]).toBe(1009);

  const sockets = Array.from({ length: 257 }, () =>
    new WebSocket(`${server.url.replace('http', 'ws')}/ws`).on('error', () => {}),
  );
  onTestFinished(() => sockets.map((socket) => socket.terminate()));
  const [, reason] = await Promise.any(sockets.map((socket) => once(socket, 'close')));
  expect(String(reason)).toMatch(/256 clients at most/);
  expect((await server.get('/api/status')).sensors).toHaveLength(20);
});
