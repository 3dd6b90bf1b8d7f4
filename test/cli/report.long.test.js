import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Strip } from '../../src/report/strip.ts';
import { openPage } from '../support/browser.js';
import { needProgram } from '../support/needs.js';
import { launch, MAIN, tutti } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('the report shows the leader, the lags and the dropouts, in one self-contained page', async (context) => {
  const files = scratch();
  const rows = tutti(['simulate', '--dancers', 3, '--seconds', 55]).stdout.split('\n');
  const kept = rows.filter((row) => !/^2[0-3](\.\d+)?,sim2.leftLeg/.test(row));
  const take = files.write('take.csv', kept.join('\n').replaceAll('sim3', '<b>&x'));
  files.write('take.csv.markers.json', { version: 1, markers: [{ time: 42, name: 'Canon' }] });
  expect(tutti(['analyze', take, '--report', files.path('out.html')]).status).toBe(0);
  expect(readFileSync(files.path('out.html'), 'utf8')).not.toMatch(/<script|https?:|<b>/);

  const page = await openPage(context, pathToFileURL(files.path('out.html')).href);
  const section = (name) => page.locator('section', { hasText: name }).innerText();
  expect(await section('Who led')).toMatch(/leader\.\s+sim1\s+led for 1[23](\.\d)? s\s+<b>&x\s+never led/);
  expect(await section('Markers')).toMatch('0:42 Canon');
  expect(await section('Tempo')).toMatch(/most often (99|10[01]) bpm/);
  expect(await section('Strikes')).toMatch(/sim1\s+[1-9]\d+ hits/);
  expect(await section('Sensor dropouts')).toMatch(/affected: 1 of 12.\s+sim2.leftLeg\s+once, for 4(\.0\d)? s/);
  expect(await section('How alike')).toMatch(/sim1 and sim2 alike for 4\d% of the take/);
  expect(await page.locator('img').evaluateAll((all) => all.map(({ naturalWidth }) => naturalWidth))).toEqual([
    550, 550, 550,
  ]);
});

test('a report that cannot be written is refused before the analysis starts', () => {
  const files = scratch();
  const take = files.write('take.csv', tutti(['simulate', '--seconds', 1]).stdout);
  expect(tutti(['analyze', take, '--report', files.path('no/out.html')])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('no/out.html'),
  });
});

test('a long analysis shows its progress on a terminal', async (context) => {
  const files = scratch();
  const take = files.write('take.csv', tutti(['simulate', '--seconds', 400]).stdout);
  const command = [process.execPath, MAIN, 'analyze', take, '--report', files.path('out.html')].join(' ');
  const terminal = launch(needProgram(context, 'socat'), ['-u', `exec:${command},pty,stderr`, '-']);
  await terminal.exited;
  expect(terminal.stdout).toMatch(/Analysing: \d+%, \d:\d\d of 6:39.*Wrote/s);
});

test('the means stay correct when columns are merged', () => {
  const strip = new Strip();
  for (let time = 0; time < 3600; time += 0.25) strip.add(time, [time < 1280 ? 1 : 3]);
  const columns = strip.columns(3600).flat();
  expect([columns.length, columns[199], columns[200]]).toEqual([563, 1, 3]);
});
