import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulateEnsemble } from '../../src/index.ts';
import { rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { connect, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

/** One wrist that sways from 2.4 s, marches from 14.4 s and storms from 26.4 s. */
const { motion } = simulateEnsemble({ dancers: 1, piece: 'styles' }).sensors[1];
const TAKE = tableOf(samplesOf({ 'ana.rightArm': motion }, 34, 50));
const SWAY = { file: 'take.csv', dancer: 'ana', from: 3, to: 13 };
const MARCH = { file: 'take.csv', from: 15, to: 25 };

const lineOf = (text, words) => text.split('\n').findIndex((line) => line.includes(words)) + 1;
const textOf = (styles, more) =>
  JSON.stringify({ version: 1, ...more, styles: 0 }, null, 1).replace(
    '"styles": 0',
    `"styles": {\n${Object.entries(styles)
      .map(([name, examples]) => `"${name}": ${JSON.stringify(examples)}`)
      .join(',\n')}\n}`,
  );

test('analyze names styles, and reports each example that it cannot read at its line', () => {
  const files = scratch();
  files.write('notes.csv', 'Dear diary,\nnothing moved today.\n');
  const text = textOf({ sway: [SWAY], lost: [{ file: 'gone.csv' }], march: [{ file: 'notes.csv' }, MARCH] });
  const selects = ['/dancer/ana/style', '/ensemble/like/*', '/sensor/*/heading'].flatMap((path) => ['--select', path]);
  const [take, config] = [files.write('take.csv', TAKE), files.write('show.json', text)];
  const { stdout, stderr, status } = tutti(['analyze', take, '--config', config, ...selects]);
  expect(status).toBe(0);
  expect(stderr).toMatch(new RegExp(`show.json:${lineOf(text, 'gone.csv')}:\\d+: styles.lost\\[0\\]: .*no such file`));
  expect(stderr).toMatch(new RegExp(`show.json:${lineOf(text, 'notes.csv')}:\\d+: styles.march\\[0\\]: `));
  const rows = rowsOf(stdout);
  expect([2, 5, 17, 30].map((time) => rows[100 * time]['/dancer/ana/style'])).toEqual([null, 'sway', 'march', null]);
  expect(rows[1000]).toMatchObject({ '/ensemble/like/sway': expect.closeTo(1, 1), '/ensemble/like/lost': 0 });
  expect(rows[0]['/sensor/ana.rightArm/heading']).toBe(0);
});

test('a running show learns a style from an edit, changes scene on that style, and sends headings to a subscriber', async () => {
  const files = scratch();
  files.write('take.csv', TAKE);
  files.write('march.csv', tableOf(samplesOf({ 'ana.rightArm': (time) => motion(15 + time) }, 9.6, 50)));
  const show = {
    sources: { take: { type: 'replay', files: ['march.csv'], loop: true, speed: 3 } },
    scenes: { calm: [{ from: '/ensemble/style', is: 'march', to: { scene: 'parade' } }], parade: [] },
  };
  const file = files.write('show.json', textOf({ sway: [SWAY], march: [{ file: 'gone.csv' }] }, show));
  const server = await startTutti([file]);
  const ask = async (path, options) => (await fetch(`${server.url}/api/${path}`, options)).json();
  await until(
    async () => (await ask('status')).styles.length === 2 && server.stderr.includes('styles.march[0]: Cannot read'),
  );
  expect(await ask('status')).toMatchObject({
    scene: 'calm',
    styles: [
      { name: 'sway', examples: [{ dancers: ['ana'], seconds: expect.closeTo(10, 0) }] },
      { name: 'march', examples: [{ dancers: [], problem: expect.stringContaining('no such file') }] },
    ],
  });

  writeFileSync(file, textOf({ sway: [SWAY], march: [MARCH] }, show));
  await until(async () => (await ask('status')).scene === 'parade');

  const { messages } = await connect(server.url, ['/sensor/*/heading']);
  await until(() => messages.some(({ values }) => Math.abs(values?.['/sensor/ana.rightArm/heading']) > 1));
  const zero = (name) => ask('zero', { method: 'POST', body: JSON.stringify({ name }) });
  expect([(await zero('ana')).error, (await zero('anna')).error]).toEqual([
    undefined,
    expect.stringContaining('Did you mean "ana"?'),
  ]);

  const outside = textOf({ sway: [{ file: scratch().write('other.csv', TAKE) }] }, show);
  expect((await ask('config', { method: 'PUT', body: outside })).error).toContain("outside the show's folder");
});
