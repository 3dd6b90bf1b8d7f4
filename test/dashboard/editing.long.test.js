import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { openDashboard, scan } from '../support/dashboard.js';
import { oscMessage } from '../support/osc.js';
import { freeUdpPort, oscdump, udpTo, until } from '../support/processes.js';

const show = (port) => `{
  // The user's own words.
  "version": 1,   "sources": { "demo": { "type": "simulate", "dancers": 1 } },
  "outputs": { "max": { "type": "osc", "port": ${port} } },
  "mappings": [
    { "name": "gain", "from": "/sensor/sim1.leftArm/online", "in": [0, 2], /* keep */ "to": { "output": "max", "address": "/gain" } }
  ]
}
`;

test('dragging a range changes the OSC output, is undone in one step, and is saved in place', async (context) => {
  const dump = await oscdump(context);
  const { page, press, saved } = await openDashboard(context, show(dump.port), 'music');
  const sends = (value) => until(() => Math.abs(dump.messages('/gain').at(-1)?.value - value) < 1e-4);
  await sends(0.5);
  const handle = page.getByRole('slider', { name: 'In to' });
  await handle.hover();
  await page.mouse.down();
  const { x, y } = await handle.boundingBox();
  await page.mouse.move(x, y + 60, { steps: 8 });
  await page.mouse.up();
  const top = Number(await handle.getAttribute('aria-valuenow'));
  expect(top).toBeLessThan(1.8);
  await sends(1 / top);
  await press('Undo');
  await sends(0.5);
  await press('Redo');
  await sends(1 / top);
  await until(async () => Number(await handle.getAttribute('aria-valuenow')) === top);
  await handle.press('ArrowUp');
  const raised = Number((top + 0.01).toFixed(2));
  await sends(1 / raised);

  expect(saved()).toBe(show(dump.port));
  await press('Save');
  await until(() => saved() !== show(dump.port));
  expect(saved()).toBe(show(dump.port).replace('[0, 2]', `[0, ${raised}]`));
});

test("mappings are added, typed and removed, and an editor's change is never overwritten", async (context) => {
  const dump = await oscdump(context);
  const { page, press, saved, files, server } = await openDashboard(context, show(dump.port), 'music');
  await page.getByRole('heading', { name: 'gain' }).waitFor();
  await press('Add mapping');
  await page.getByTitle('/dancer/*/level').click();
  await page.getByRole('heading', { name: 'Mapping 2' }).waitFor();
  await page.getByRole('textbox', { name: 'Address' }).fill('/mix/{dancer}');
  await page.keyboard.press('Enter');
  await until(() => dump.messages('/mix/sim1').length > 0);
  await press('Remove');
  await until(async () => (await server.get('/api/config/text')).text === show(dump.port));

  await press('JSON');
  const editor = page.getByRole('textbox', { name: 'The config as JSON' });
  const type = async (text) => {
    await editor.press('Control+a');
    await page.keyboard.insertText(text);
  };
  await editor.getByText('own words').waitFor();
  await type(show(dump.port).replace('"in"', '"inn"'));
  await page.getByText(/Line 6: .*inn/).waitFor();
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['"inn"']);
  await type(show(dump.port).replace('/gain', '/typed'));
  await editor.press('Control+Enter');
  await until(() => dump.messages('/typed').length > 0);

  const edited = show(dump.port).replace('/gain', '/edited');
  files.write('show.json', edited);
  await page.getByText('Your unsaved changes are no longer playing').waitFor();
  await press('Undo');
  await editor.getByText('/typed').waitFor();
  await press('Save');
  await page.getByText('has been changed in an editor meanwhile').waitFor();
  expect(saved()).toBe(edited);
});

test('a shaken sensor is found and placed, its name stays text, and its silence is announced', async (context) => {
  const port = await freeUdpPort();
  const { page, press, server, saved } = await openDashboard(
    context,
    { version: 1, sources: { in: { type: 'osc', port } } },
    'sensors',
  );
  await page.getByLabel('Its dancer').fill('Ana');
  await page.getByLabel('Worn on').selectOption('left arm');
  expect(await scan(page)).toMatch(new RegExp(`^comote://settings.*:${port}&.*&id=ana-leftarm$`));

  const send = udpTo(port);
  let strengths = [0, 0, 3];
  const timer = setInterval(() => {
    for (const [id, g] of strengths.entries())
      send(oscMessage(`/${id}/raw`, 'f'.repeat(22), g * Math.sin(performance.now() / 30), 0, 1, ...Array(19).fill(0)));
  }, 10);
  onTestFinished(() => clearInterval(timer));
  await page.getByRole('heading', { name: 'Place 2' }).waitFor();
  const name = '<img src=x onerror=alert(1)>';
  await page.getByRole('combobox', { name: 'Dancer', exact: true }).fill(name);
  await page.locator('select[name=limb]').selectOption('leftLeg');
  await press('Place');
  await page.getByRole('cell', { name }).waitFor();
  expect((await server.get('/api/status')).sensors.find(({ id }) => id === '2')).toMatchObject({
    dancer: name,
    limb: 'leftLeg',
  });
  await page.keyboard.press('Control+s');
  await until(() => saved().includes('leftLeg'));

  strengths = [0, 3];
  await page.getByRole('heading', { name: 'Place 1' }).waitFor();
  await page.getByRole('link', { name: 'Stage' }).click();
  await page.getByRole('alert').getByText(`${name}, left leg: silent`).waitFor();
  expect(await page.locator('img').count()).toBe(0);
});

test('two dashboards take turns to save, quick typing is kept, and a double click removes one mapping', async (context) => {
  const mappings = [1, 2, 3].map((cc) => ({ name: `m${cc}`, from: '/ensemble/level', to: { output: 'synth', cc } }));
  const config = { version: 1, outputs: { synth: { type: 'midi', port: false } }, mappings };
  const { page, press, server, saved } = await openDashboard(context, config, 'music', ['--simulate']);
  const tablet = await openPage(context, server.url, { hasTouch: true, viewport: { width: 820, height: 1100 } });
  await press('Solo m3');
  await tablet.getByRole('link', { name: 'Soloed: m3' }).waitFor();
  await page.getByRole('button', { name: 'Remove', exact: true }).dblclick();
  await tablet.getByRole('button', { name: 'Save' }).tap();
  await until(() => !saved().includes('m1'));
  expect(JSON.parse(saved()).mappings).toHaveLength(2);

  await press('JSON');
  await page.getByRole('textbox', { name: 'The config as JSON' }).press('Control+End');
  await page.keyboard.type('// the quick brown fox jumps over the lazy dog');
  await page.keyboard.press('Control+s');
  await until(() => saved().endsWith('// the quick brown fox jumps over the lazy dog'));
  await press('Undo');
  await press('Save');
  await until(() => !saved().includes('fox'));
});
