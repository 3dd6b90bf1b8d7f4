import { expect, test } from 'vitest';
import { loudness, monitorSound, openDashboard, userOf } from '../support/dashboard.js';
import { connect, until } from '../support/processes.js';

const LONG_MS = 400_000;

test(
  'the piano is made quieter, given another sound and put in a major key, all by name',
  async (context) => {
    const piano = { instrument: 'piano', output: 'synth' };
    const config = {
      version: 1,
      sources: { demo: { type: 'simulate', dancers: 2 } },
      outputs: { synth: { type: 'midi', port: false } },
      harmony: { key: 'A minor', chords: ['Am', 'Dm', 'Em'] },
      scenes: { dawn: [piano], dusk: [piano] },
    };
    const { page, server } = await openDashboard(context, config, 'music');
    const { press, pick, closed } = userOf(page);
    const client = await connect(server.url);
    client.send({ type: 'watch', midi: true });
    const hears = (...bytes) => until(() => client.messages.some((each) => `${each.bytes}` === `${bytes}`));
    const dawn = async () => (await server.get('/api/config')).scenes.dawn;
    const card = page.getByRole('region', { name: 'Piano' });

    await card.getByRole('slider', { name: 'Volume' }).fill('0.3');
    await hears(0xb0, 7, 38);
    await pick('Sound', 'Marimba');
    await hears(0xc0, 12);
    await pick('Mode', 'major');
    await until(async () => `${await page.locator('.chords li span').allTextContents()}` === 'A,D,E,+');
    await pick('Chord 3', 'F#m');
    await pick('Add a chord', 'E7');
    await card.getByRole('button', { name: 'sim1' }).click();
    await until(async () => (await dawn()).mappings[0].dancers);
    expect(await dawn()).toEqual({
      harmony: { key: 'A major', chords: ['A', 'D', 'F#m', 'E7'] },
      mappings: [{ ...piano, volume: 0.3, sound: 'Marimba', dancers: ['sim1'] }],
    });
    await until(async () => /scaleX\(0\.[3-9]/.test(await card.locator('.meter span').getAttribute('style')));
    await page.locator('.chords li:not(:first-child)[aria-current=true]').waitFor();
    await press('View dusk');
    await page.getByText("The show's key.").waitFor();
    expect(await page.locator('.chords [aria-current=true]').count()).toBe(0);

    await press('Mute Piano');
    await until(async () => (await server.get('/api/status')).muted.length === 1);
    await press('More for Piano');
    await press('Convert to mappings');
    await closed();
    await card.waitFor({ state: 'detached' });
    await page.getByRole('region', { name: 'The selected mapping' }).getByLabel('Pattern', { exact: true }).waitFor();
    await press('Undo');
    await card.waitFor();
  },
  LONG_MS,
);

test(
  'in a new show an instrument is heard before it is added, and a starter piece plays at once',
  async (context) => {
    const { page, server } = await openDashboard(context, { version: 1 }, 'stage');
    await monitorSound(page);
    await page.reload();
    const { press, closed } = userOf(page);
    await press(/^Show /);
    await press('New show');
    await closed();
    await press('Add instrument');
    await press('Try piano');
    await page.getByText('simulated dancers are playing it').waitFor();
    await until(async () => (await loudness(page)) > 0.01);
    await press('Close');
    await until(async () => (await server.get('/api/status')).audition === null);
    expect((await server.get('/api/config')).mappings).toEqual([]);
    await until(async () => (await loudness(page)) < 0.002);

    await press(/^Street/);
    await page.getByRole('region', { name: 'Drums' }).waitFor();
    await until(async () => (await loudness(page)) > 0.01);
  },
  LONG_MS,
);
