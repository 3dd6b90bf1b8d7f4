import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDashboard, userOf } from '../support/dashboard.js';
import { until } from '../support/processes.js';

const show = (cc) => ({
  version: 1,
  outputs: { synth: { type: 'midi', port: false } },
  mappings: [{ from: '/ensemble/level', to: { output: 'synth', cc } }],
});

test('unsaved edits survive a click on the playing show, are kept as a file, or are discarded by choice', async (context) => {
  const { page, server, files } = await openDashboard(context, show(1), 'music', ['--simulate']);

  const { press, type, closed } = userOf(page);
  const controller = async () => (await server.get('/api/config')).mappings[0]?.to.cc;
  const keptFiles = () => readdirSync(files.folder).filter((name) => name.includes('unsaved'));
  await type('Controller', 2);
  await page.getByText('Not saved').waitFor();
  await press(/^Show /);
  await press(/^show Saved/);
  await closed();
  expect([await controller(), await page.getByRole('button', { name: 'Undo' }).isEnabled()]).toEqual([2, true]);

  files.write('show.json', show(3));
  const notice = page.locator('.notice', { hasText: await until(() => keptFiles()[0]) });
  await notice.getByRole('button', { name: 'Dismiss' }).click();
  await notice.waitFor({ state: 'detached' });

  await type('Controller', 4);
  await page.getByText('Not saved').waitFor();
  await press(/^Show /);
  await press('New show');
  await press('Discard them and continue');
  await closed();
  expect([await controller(), keptFiles().length]).toEqual([undefined, 1]);
});

test('every take can be reached in a folder of more than 500', async (context) => {
  const { page, files } = await openDashboard(context, show(1), 'stage', ['--simulate']);
  for (let i = 0; i < 520; i++) files.write(`t${i}.csv`, 'time,sensor,ax,ay,az\n0,a,0,0,1\n0.01,a,0,0,1\n');
  const { press, view } = userOf(page);
  await view('Takes');
  await press('List older takes (420 more)');
  await until(async () => (await page.getByRole('list', { name: 'Takes' }).locator('li').count()) === 520);
  expect(await page.getByRole('button', { name: /^List older/ }).count()).toBe(0);
});
