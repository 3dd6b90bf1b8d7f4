import { expect, test } from 'vitest';
import { during, gesture, samplesOf, tableOf } from '../support/movement.js';
import { connect, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('with no config it plays five dancers, and says everywhere that they are simulated', async () => {
  const server = await startTutti([]);
  await until(async () => (await server.get('/api/status')).sensors.length === 20);
  const status = await server.get('/api/status');
  expect(status).toMatchObject({ simulated: true, sources: [{ simulated: true, state: 'running' }] });
  expect(status.sensors[0]).toMatchObject({ id: 'sim1.leftArm', dancer: 'sim1', limb: 'leftArm', online: true });
  expect(server.stderr).toMatch(/simulated/);

  const client = await connect(server.url, ['/ensemble/*', '/pair/sim1/sim2/lag'], 10);
  await until(() => client.of('frame').length > 10);
  const [hello] = client.messages;
  expect(hello).toMatchObject({ type: 'hello', version: 1, simulated: true });
  expect(hello.features).toContainEqual(
    expect.objectContaining({ path: '/ensemble/activity', unit: '', range: [0, 0.05], kind: 'number' }),
  );
  expect(await server.get('/api/features')).toEqual(hello.features);
  const [before, last] = client.of('frame').slice(-2);
  expect(last.time - before.time).toBeCloseTo(0.1, 5);
  expect(last.values).toMatchObject({ '/ensemble/activity': expect.any(Number), '/ensemble/limb': null });
});

test('a subscription covers a sensor that joins later, and values that mappings name', async () => {
  const files = scratch();
  files.write('take.csv', tableOf(samplesOf({ ana: gesture(1), ben: during(gesture(2), 3, 60) }, 60)));
  const config = files.write('show.json', {
    version: 1,
    sources: { take: { type: 'replay', files: ['take.csv'] } },
    outputs: { web: { type: 'ws' } },
    mappings: [{ from: '/sensor/*/online', out: [10, 20], to: { output: 'web', address: '/here/{dancer}' } }],
  });
  const client = await connect((await startTutti([config])).url, ['/here/*', '/sensor/*/online']);
  const { values } = await until(() => client.of('frame').find(({ values }) => values['/here/ben'] === 20));
  expect(values).toEqual({ '/here/ana': 20, '/here/ben': 20, '/sensor/ana/online': 1, '/sensor/ben/online': 1 });
  expect(client.of('error')).toEqual([]);
});

test('a list of wildcards is reported by its first value', async () => {
  const config = scratch().write('show.json', {
    version: 1,
    sources: { demo: { type: 'simulate', dancers: 2 } },
    outputs: { web: { type: 'ws' } },
    mappings: [{ from: ['/sensor/*/online'], places: 8, out: [10, 20], to: { output: 'web', address: '/all' } }],
  });
  const server = await startTutti([config]);
  const shown = async () => (await server.get('/api/mappings'))[0].instances[0];
  await until(async () => (await shown()).input === 1);
  expect(await shown()).toMatchObject({ input: 1, value: 20 });
});

test('a wrong message is answered with how to fix it, and the connection stays open', async () => {
  const client = await connect((await startTutti([])).url);
  for (const message of ['hello', { type: 'subscibe' }, { type: 'subscribe', paths: '/**' }]) client.send(message);
  client.send({ type: 'subscribe', paths: ['/ensemble/activty', '/ensemble/activity'] });
  await until(() => client.of('frame').length > 0);
  expect(client.of('error').map(({ message }) => message)).toEqual([
    expect.stringMatching(/not JSON/),
    expect.stringMatching(/"subscribe"/),
    expect.stringMatching(/^paths: expected a list/),
    expect.stringMatching(/Did you mean "\/ensemble\/activity"/),
  ]);
});

test('a port in use gives one error message that says how to fix it', async () => {
  const { port } = new URL((await startTutti([])).url);
  expect(tutti(['--port', port])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: Port .*--port.*\n$/),
  });
});
