import { expect, test } from 'vitest';
import { connect, oscdump, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const sources = { demo: { type: 'simulate', dancers: 1 } };
const synth = { type: 'midi', port: false };

async function start(config) {
  const server = await startTutti([scratch().write('show.json', { version: 1, outputs: { synth }, ...config })]);
  const client = await connect(server.url);
  client.send({ type: 'watch', midi: true });
  const sent = (kind) =>
    client.messages.filter(({ type, bytes }) => type === 'midi' && bytes[0] >> 4 === kind).map(({ bytes }) => bytes);
  const audition = (fields) => server.call('POST', '/api/audition', { output: 'synth', ...fields });
  return { server, sent, audition, status: () => server.get('/api/status') };
}

test("with no one moving, simulated dancers play it in the scene's key, on a free channel, unseen by the show", async () => {
  const scenes = { one: [{ instrument: 'harp', output: 'synth' }], two: { harmony: { key: 'F# major' } } };
  const { server, sent, audition, status } = await start({ scenes });
  const { revision } = (await status()).config;
  expect((await audition({ instrument: 'piano', scene: 'two' })).body).toEqual({
    instrument: 'piano',
    playedBy: 'simulation',
  });
  await until(() => sent(9).length > 5);
  expect(await status()).toMatchObject({ sensors: [], simulated: false, config: { revision } });
  await server.call('POST', '/api/audition/stop', {});
  await until(() => sent(8).length === sent(9).length);
  expect(sent(9).filter(([head, note]) => head !== 0x91 || ![6, 8, 10, 11, 1, 3, 5].includes(note % 12))).toEqual([]);
  expect((await status()).audition).toBeNull();
});

test('dancers who move play it themselves, and an edit or Hold ends it', async () => {
  const { server, sent, audition, status } = await start({ sources });
  const { messages } = await connect(server.url, ['/dancer/sim1/level'], 10);
  await until(
    async () =>
      messages.at(-1)?.values?.['/dancer/sim1/level'] > 0.3 &&
      (await audition({ instrument: 'drums', alone: true })).body.playedBy === 'dancers',
  );
  const before = sent(9).length;
  await until(() => sent(9).length > before + 1);
  expect((await server.get('/api/config')).mappings ?? []).toEqual([]);
  const mappings = [{ instrument: 'drums', output: 'synth' }];
  await server.call('PUT', '/api/config', { version: 1, sources, outputs: { synth }, mappings });
  expect(await status()).toMatchObject({ audition: null, soloed: [] });

  await audition({ instrument: 'bass', alone: true });
  await server.call('POST', '/api/hold', {});
  await until(async () => (await status()).audition === null);
  expect((await status()).soloed).toEqual([]);
  expect((await audition({ instrument: 'drums' })).body.error).toContain('held');
});

test('it goes to an OSC output too, and a wrong name is refused with the right one', async (context) => {
  const max = await oscdump(context);
  const { audition } = await start({ outputs: { max: { type: 'osc', port: max.port } } });
  expect(await audition({ instrument: 'pianno', output: 'max' })).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining('piano') },
  });
  await audition({ instrument: 'piano', output: 'max' });
  await until(() => max.messages().some(({ address }) => /^\/piano\/sim\d\/note$/.test(address)));
});
