import { expect, test } from 'vitest';
import { openDashboard, userOf } from '../support/dashboard.js';
import { until } from '../support/processes.js';

const mapping = (cc) => ({ name: `m${cc}`, from: '/ensemble/level', to: { output: 'synth', cc } });
const show = (...ccs) => ({
  version: 1,
  outputs: { synth: { type: 'midi', port: false } },
  mappings: ccs.map(mapping),
});

/** A dashboard at the mappings m1 to m4, with m2 selected. `editElsewhere` sends what a second dashboard would. */
async function start(context) {
  const { page, server } = await openDashboard(context, show(1, 2, 3, 4), 'music', ['--simulate']);

  const user = userOf(page);
  await user.press(/^m2 /);
  async function editElsewhere(config) {
    const response = await fetch(`${server.url}/api/config`, { method: 'PUT', body: JSON.stringify(config) });
    expect(response.status).toBe(200);
  }
  const playing = async () =>
    (await server.get('/api/config')).mappings.map(({ name, to }) => `${name}:${to.cc}`).join(' ');
  /** Resolves to the mappings that play, once they differ from `before`. */
  const changedFrom = (before) =>
    until(async () => {
      const now = await playing();
      return now !== before && now;
    });
  const rowGone = (name) => page.getByRole('button', { name: `Mute ${name}` }).waitFor({ state: 'detached' });
  return { page, server, ...user, editElsewhere, playing, changedFrom, rowGone };
}

test('the selection follows its mapping, and is cleared when another dashboard removes it', async (context) => {
  const { page, press, editElsewhere, changedFrom, rowGone } = await start(context);
  await editElsewhere(show(2, 3, 4));
  await rowGone('m1');
  await press('Remove');
  expect(await changedFrom('m2:2 m3:3 m4:4')).toBe('m3:3 m4:4');

  await rowGone('m2');
  await press(/^m3 /);
  await editElsewhere(show(4));
  await page.getByText('Pick a mapping in the list').waitFor();
});

test('half-typed text and a refused change stay with their mapping when it moves', async (context) => {
  const { page, type, editElsewhere, changedFrom, rowGone } = await start(context);
  const controller = page.getByLabel('Controller', { exact: true });
  await controller.fill('20');
  await editElsewhere(show(2, 3, 4));
  await rowGone('m1');
  await page.keyboard.press('Enter');
  expect(await changedFrom('m2:2 m3:3 m4:4')).toBe('m2:20 m3:3 m4:4');

  await type('Controller', 300);
  await page.getByText(/Controller: .*119/).waitFor();
  await editElsewhere({ ...show(), mappings: [mapping(4), { ...mapping(20), name: 'm2' }] });
  await rowGone('m3');
  expect(await controller.inputValue()).toBe('300');
  await type('Controller', 30);
  expect(await changedFrom('m4:4 m2:20')).toBe('m4:4 m2:30');
});

test('a page that has not heard of a change yet still mutes and edits the mapping that it displays', async (context) => {
  const { page, server, press, type, editElsewhere, playing, changedFrom } = await start(context);
  let isDeaf = false;
  await page.routeWebSocket(/\/ws/, (socket) =>
    socket.connectToServer().onMessage((text) => (isDeaf && JSON.parse(text).type === 'status') || socket.send(text)),
  );
  await page.reload();
  await press(/^m2 /);
  isDeaf = true;
  await editElsewhere(show(2, 3, 4));
  await press('Mute m3');
  expect(await until(async () => (await server.get('/api/status')).muted[0])).toBe('m3');

  await editElsewhere(show(3, 2, 4));
  await type('Controller', 20);
  expect(await changedFrom('m3:3 m2:2 m4:4')).toBe('m3:3 m2:20 m4:4');

  await editElsewhere(show(3, 4));
  await press('Remove');
  await page.getByText('was removed or replaced elsewhere').waitFor();
  expect(await playing()).toBe('m3:3 m4:4');
});
