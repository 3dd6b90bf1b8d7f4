import { expect, test } from 'vitest';
import { openDashboard, userOf } from '../support/dashboard.js';
import { gesture } from '../support/movement.js';
import { joinPhone } from '../support/phone.js';
import { freeTcpPort, until } from '../support/processes.js';

test('the cast lists a missing role, a spare and a newcomer, and a silent dancer is dismissed', async (context) => {
  const sources = { phones: { type: 'phones', host: '127.0.0.1', port: await freeTcpPort() } };
  const { page, server } = await openDashboard(context, { version: 1, sources }, 'sensors');
  const { press, type, closed } = userOf(page);
  const row = (text) => page.getByRole('region', { name: 'Cast' }).getByRole('listitem').filter({ hasText: text });
  await press('Add role');
  await type('Name', 'Ana');
  await closed();
  await page.getByRole('link', { name: 'Missing: Ana' }).waitFor();

  const { url } = (await server.get('/api/phones')).find(({ kind }) => kind === 'page');
  await joinPhone(page, url, 'ana');
  await row(/^AnaPresent/).waitFor();
  const spare = await joinPhone(page, url, 'Ana', gesture(2), 'Spare.');
  await press("Flash: Ana's spare");
  await spare.close();

  await press('Close the cast');
  await page.getByText('The cast is closed').waitFor();
  const ben = await joinPhone(page, url, 'Ben', gesture(3), 'Waiting.');
  await page.getByRole('link', { name: 'Waiting: Ben' }).waitFor();
  await press('Let in: Ben');
  await row(/^BenPresent/).waitFor();

  await ben.close();
  const alarm = page.locator('.alarm', { hasText: 'Ben: silent' });
  await alarm.getByRole('button', { name: 'Dismiss' }).click();
  await until(async () => (await alarm.count()) + (await row('Ben').count()) === 0);
  expect((await server.get('/api/status')).sensors.map(({ dancer }) => dancer)).toEqual(['Ana']);
}, 400_000);
