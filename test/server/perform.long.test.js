// The lock, the port for tablets, and renaming and deleting takes, on a real server.
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROUTES } from '../../src/protocol/index.ts';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { connect, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const TAKE = tableOf(samplesOf({ ana: gesture(1) }, 8));
const SHOW = { version: 1, sources: { demo: { type: 'simulate', dancers: 1 } }, scenes: { one: [], two: [] } };
const LOOPBACK = { host: '127.0.0.1', port: 0 };

async function start(files, config = SHOW) {
  const file = existsSync(files.path('show.json')) ? files.path('show.json') : files.write('show.json', config);
  const server = await startTutti([file], { env: { XDG_CONFIG_HOME: files.path('.config') } });
  server.post = (path, fields = {}) => server.call('POST', `/api/${path}`, fields);
  return server;
}

test('while the show is locked, every route that changes it is refused, and the cues work', async () => {
  const files = scratch();
  files.write('take.csv', TAKE);
  const server = await start(files);
  const client = await connect(server.url);
  client.send({ type: 'lock' });
  await until(async () => (await server.get('/api/status')).locked);

  const accepted = [];
  for (const name of Object.keys(ROUTES).filter((each) => !each.startsWith('GET') && each !== 'POST /api/tablet')) {
    const { status, body } = await server.call(...name.split(' '), {});
    if (status === 423) expect(body.error).toMatch(/locked.*Unlock it in the Perform view/);
    else accepted.push(name);
  }
  expect(accepted).toEqual(['POST /api/config/check', 'POST /api/takes/cancel']);
  expect([(await server.post('go')).status, (await server.post('hold')).status]).toEqual([200, 200]);
  expect(await server.get('/api/status')).toMatchObject({ scene: 'two', held: true, dropped: false });

  await server.post('lock', { on: false });
  expect((await server.post('takes/play', { file: 'take.csv' })).status).toBe(200);
});

test("a tablet's port asks for the token, outlasts a crash with the lock, and disconnects when closed", async () => {
  const files = scratch();
  let server = await start(files);
  expect(await server.get('/api/tablet')).toMatchObject({ open: false, links: [] });
  const { body: opened } = await server.post('tablet', LOOPBACK);
  const { origin, hash } = new URL(opened.links[0].url);
  const token = new URLSearchParams(hash.slice(1)).get('token');
  const lock = async (headers) => (await fetch(`${origin}/api/lock`, { method: 'POST', headers })).status;
  expect([(await fetch(`${origin}/api/status`)).status, (await fetch(`${origin}/api/tablet`)).status]).toEqual([
    200, 401,
  ]);
  expect([await lock(), await lock({ authorization: `Bearer ${token}` })]).toEqual([401, 200]);

  const stateFolder = files.path('.config/tutti/shows');
  const isStored = (name) => /"locked":true/.test(readFileSync(`${stateFolder}/${name}`, 'utf8'));
  await until(() => readdirSync(stateFolder).some((name) => name.endsWith('.json') && isStored(name)));
  server.child.kill('SIGKILL');
  await server.exited;
  server = await start(files);
  expect((await until(async () => (await fetch(`${origin}/api/status`)).json())).locked).toBe(true);

  const watcher = await connect(origin);
  expect((await until(() => watcher.of('hello')[0])).mayChange).toBe(false);
  await Promise.all([server.post('tablet', { on: false }), once(watcher.socket, 'close')]);
  await expect(fetch(origin)).rejects.toThrow();
  const refusal = await server.post('tablet', { ...LOOPBACK, port: Number(new URL(server.url).port) });
  expect(refusal.body.error).toMatch(/did not open: port \d+ is in use/);
});

const withStyle = (file) => `{
  "version": 1,
  // From Monday.
  "styles": { "sway": [{ "file": "${file}", "to": 6 }] }
}`;

test('markers and the styles of every show follow a renamed take, and unsaved edits stay unsaved', async () => {
  const files = scratch();
  mkdirSync(files.path('takes'));
  files.write('takes/a.csv', TAKE);
  files.write('takes/b.csv', TAKE);
  files.write('takes/a.csv.markers.json', { version: 1, markers: [{ time: 1, name: 'Lift' }] });
  files.write('other.json', withStyle('./takes/a.csv'));
  const server = await start(files, withStyle('takes/a.csv'));
  const edited = (file) => withStyle(file).replace('"to": 6', '"to": 7');
  await server.call('PUT', '/api/config', edited('takes/a.csv'));

  const rename = async (name) => (await server.post('takes/rename', { file: 'takes/a.csv', name })).body;
  expect((await rename('b')).error).toMatch(/b\.csv exists already/);
  expect((await rename('../out')).error).toMatch(/cannot be a file's name/);
  expect(await rename('Act 1.2')).toEqual({ file: 'takes/Act 1.2.csv' });

  expect(readdirSync(files.path('takes'))).toEqual(['Act 1.2.csv', 'Act 1.2.csv.markers.json', 'b.csv']);
  for (const show of ['show.json', 'other.json'])
    expect(readFileSync(files.path(show), 'utf8')).toBe(withStyle('takes/Act 1.2.csv'));
  const { text, savedRevision } = await server.get('/api/config/text');
  expect(text).toBe(edited('takes/Act 1.2.csv'));
  await until(async () => (await server.get('/api/status')).styles[0].examples[0]?.seconds > 6);
  expect((await server.call('POST', '/api/config/save', {}, { 'if-match': savedRevision })).status).toBe(200);
});

test('a take is not deleted while it plays, nor unasked while a style uses it', async () => {
  const files = scratch();
  files.write('a.csv', TAKE);
  const server = await start(files, withStyle('a.csv'));
  await server.post('takes/play', { file: 'a.csv' });
  await server.post('mark');
  expect((await server.post('takes/delete', { file: 'a.csv', force: true })).body.error).toMatch(/is playing/);
  await server.post('eject');
  expect(await server.post('takes/delete', { file: 'a.csv' })).toMatchObject({
    status: 409,
    body: { error: expect.stringContaining('used by the style "sway"') },
  });
  expect((await server.post('takes/delete', { file: 'show.json', force: true })).status).toBe(400);
  expect(await server.get('/api/storage')).toEqual({ freeMegabytes: expect.any(Number), missingFiles: [] });

  await server.post('takes/delete', { file: 'a.csv', force: true });
  expect(readdirSync(files.folder).filter((name) => name.startsWith('a.'))).toEqual([]);
  expect((await server.get('/api/storage')).missingFiles).toEqual(['a.csv']);
});
