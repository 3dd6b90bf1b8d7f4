import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sine, wavOf } from '../support/audio.js';
import { monitorSound, openDashboard, userOf } from '../support/dashboard.js';
import { until } from '../support/processes.js';

async function drop(page, name, bytes) {
  await page.evaluate(
    ([name, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [name, Buffer.from(bytes).toString('base64')],
  );
}

test('a dropped audio file is copied into the show, and is played as the user chooses', async (context) => {
  const config = { version: 1, sources: { demo: { type: 'simulate', dancers: 1 } }, scenes: { one: [] } };
  const { page, server, files } = await openDashboard(context, config, 'stage');
  await monitorSound(page);
  await page.reload();
  const { press, type, closed } = userOf(page);
  const scene = async () => (await server.get('/api/config')).scenes.one;
  const hears = (hertz) => until(async () => Math.abs((await page.evaluate(() => window.pitch())) - hertz) < 6);
  await page.getByRole('button', { name: /^Show / }).waitFor();

  await drop(page, 'broken.wav', 'This is not audio.');
  await page.getByRole('alert').getByText('broken.wav').waitFor();

  await drop(page, 'cello.wav', wavOf([sine(330, 1)]));
  await page.getByRole('dialog', { name: 'How should cello.wav be played?' }).waitFor();
  await press(/^Loop/);
  await closed();
  expect(existsSync(files.path('sounds/cello.wav'))).toBe(true);
  await hears(330);
  await page.getByRole('region', { name: 'cello' }).getByRole('slider', { name: 'Octave' }).fill('1');
  await hears(660);

  await drop(page, 'backing.wav', wavOf([sine(220, 2)]));
  await page.getByRole('dialog').waitFor();
  await press(/^As a backing track/);
  await closed();
  await press('backing.wav');
  await type('Tempo (bpm)', 96);
  await press('Apply');
  await page.getByText('backing.wav · 96 bpm').waitFor();
  expect(await scene()).toEqual({
    track: { file: 'sounds/backing.wav', bpm: 96 },
    mappings: [{ instrument: 'loop', output: 'speakers', name: 'cello', file: 'sounds/cello.wav', octave: 1 }],
  });
}, 400_000);
