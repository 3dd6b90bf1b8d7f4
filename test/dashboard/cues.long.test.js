import { expect, test } from 'vitest';
import { openDashboard, userOf } from '../support/dashboard.js';
import { oscdump, until } from '../support/processes.js';

const sources = { demo: { type: 'simulate', dancers: 1 } };

test("a scene's note, fade and messages are set in one form, and the message is sent as the scene begins", async (context) => {
  const qlab = await oscdump(context);
  const outputs = { QLab: { type: 'osc', port: qlab.port }, synth: { type: 'midi', port: false } };
  const { page, server } = await openDashboard(
    context,
    { version: 1, sources, outputs, scenes: { one: [], two: [] } },
    'music',
  );
  const { press, type, closed } = userOf(page);
  await press('View two');
  await press('Add a note, a fade or messages');
  await type('Note', 'Ana sits');
  await type('Fade (seconds)', 2.5);
  await press('Add a message');
  await type('Address', '/cue/7/start');
  await press('Add a message');
  await page.getByRole('group', { name: 'Message 2' }).getByLabel('Output').selectOption('synth');
  await press('Apply');
  await closed();
  await page.getByText('“Ana sits” · Fades in over 2.5 s · Sends /cue/7/start to QLab, program 1 to synth').waitFor();
  expect((await server.get('/api/config')).scenes.two).toMatchObject({ note: 'Ana sits', fadeMs: 2500 });
  expect(qlab.messages('/cue/7/start')).toEqual([]);
  await press('Play two');
  await until(() => qlab.messages('/cue/7/start').length === 1);
});

test('a mapping to AbletonOSC sends its track first, and Hold stays on every view until it is released', async (context) => {
  const live = await oscdump(context);
  const { page, server } = await openDashboard(context, { version: 1, sources }, 'outputs');
  const { press, type, view, closed } = userOf(page);
  await press('Add output');
  await press('AbletonOSC');
  await type('Port', live.port);
  await press('Add');
  await view('Music');
  await press('Add mapping');
  await page.getByTitle('/dancer/*/level').click();
  await closed();
  await type('Arguments 1', 2);
  await until(() => live.messages('/live/track/set/volume').some(({ types, value }) => types === 'if' && value === 2));

  await page.getByRole('button', { name: 'Hold', exact: true }).dblclick();
  for (const name of ['Stage', 'Outputs']) {
    await view(name);
    await page.getByRole('alert').getByText('Held').waitFor();
  }
  expect((await server.get('/api/status')).held).toBe(true);
  await press('Add output');
  await press('Release');
  await until(async () => !(await server.get('/api/status')).held);
});
