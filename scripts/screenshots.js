// Follows docs/tutorial.md in Chromium, with two emulated phones, and saves the manual's pictures on the way. It fails if a
// control that the tutorial names is gone. Run it with `npm run screenshots`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { userOf } from '../test/support/dashboard.js';
import { gesture } from '../test/support/movement.js';
import { ROOT } from '../test/support/needs.js';
import { joinPhone } from '../test/support/phone.js';
import { freeTcpPort, MAIN } from '../test/support/processes.js';

const VIEWPORT = { width: 1180, height: 720 };
/** Long enough for the meters to show some notes. */
const SETTLE_MS = 2000;
/** Exports run at the lowest priority, so they are slow on a busy computer. */
const EXPORT_TIMEOUT_MS = 300_000;

async function savePicture(target, name) {
  const path = join(ROOT, 'docs', `${name}.png`);
  mkdirSync(dirname(path), { recursive: true });
  await sleep(SETTLE_MS);
  await target.screenshot({ path });
  console.log(`docs/${name}.png`);
}

async function hearSomething(page, { press, view, closed }) {
  await press('Start from a piece');
  await press(/^Dawn/);
  await closed();
  await page.getByRole('button', { name: /Turn sound off/ }).waitFor();
  await page.waitForURL(/#music/);
  await view('Stage');
  await sleep(3 * SETTLE_MS);
  await savePicture(page, 'tutorial/stage');
  await press(/^Show/);
  await press('New show');
  await press('Discard them and continue');
}

async function bringInDancers(page, { press, view, type, closed }) {
  await view('Sensors');
  await page.getByRole('button', { name: 'Add sensors' }).first().click();
  await type('Port', await freeTcpPort());
  await press('Open the port and show the code');
  await closed();
  for (const role of ['Ana', 'Ben']) {
    await press('Add role');
    await type('Name', role);
    await closed();
  }
  // The QR code is never pictured, because it holds this computer's address and the phones' code.
  const shown = await page.locator('.phones code').textContent();
  const link = Object.assign(new URL(shown), { hostname: '127.0.0.1' }).href;
  await joinPhone(page, link, { role: 'Ana' }, gesture(1));
  const phone = await page
    .context()
    .browser()
    .newPage({ ignoreHTTPSErrors: true, viewport: { width: 360, height: 600 } });
  await phone.goto(link);
  await phone.getByRole('radio', { name: 'Ben' }).check();
  await savePicture(phone, 'tutorial/phone');
  await phone.close();
  await joinPhone(page, link, { role: 'Ben' }, gesture(2));
}

async function makeScenes(page, { press, view, type, pick, closed }) {
  const card = (name) => page.getByRole('region', { name, exact: true });
  async function addScene(name, key, mode) {
    await press('Add scene');
    await type('Name', name);
    await closed();
    await page.getByRole('heading', { name, exact: true }).waitFor();
    await pick('Key', key);
    await pick('Mode', mode);
  }
  async function addInstruments(...names) {
    for (const name of names) {
      await press('Add instrument');
      await press(new RegExp(`^${name}`));
      await closed();
    }
  }
  async function setCue(note, fade) {
    await press('Add a note, a fade or messages');
    await page.getByLabel('Note', { exact: true }).fill(note);
    if (fade) await page.getByLabel('Fade (seconds)').fill(String(fade));
    await press('Apply');
    await closed();
  }

  await view('Music');
  await addScene('Opening', 'D', 'major');
  await press('Add instrument');
  await press('Try piano');
  await savePicture(page.locator('dialog'), 'tutorial/instruments');
  await press(/^Piano/);
  await closed();
  await card('Piano').getByRole('button', { name: 'Ana' }).click();
  await card('Piano').getByRole('slider', { name: 'Volume' }).fill('0.6');
  await card('Piano').getByLabel('Sound').selectOption('Vibraphone');
  await addInstruments('Strings');
  await setCue('Ana begins alone');
  await savePicture(page, 'tutorial/scene');

  await addScene('Chase', 'B', 'minor');
  await press('Play Chase');
  await addInstruments('Drums', 'Bass', 'Piano');
  await setCue('When Ben runs in', 2);
  await savePicture(page, 'dashboard');

  await addScene('Ending', 'D', 'lydian');
  await press('Play Ending');
  await addInstruments('Harp', 'Strings', 'Bell');
  await setCue('When they meet in the centre', 6);

  await press('Save');
  await type('Name', 'First piece');
  await closed();
}

async function recordTake(page, { press, view, closed }) {
  await press('Opening');
  await press('Record');
  for (const next of ['Chase', 'Ending', /^Recording/]) {
    await sleep(3 * SETTLE_MS);
    await press(next);
  }
  await view('Takes');
  await page.locator('.scene-lane').getByText('Ending').waitFor();
  await page.setViewportSize({ ...VIEWPORT, height: 860 });
  await savePicture(page, 'tutorial/take');
  await page.setViewportSize(VIEWPORT);
  await press('Play in place of the sensors');
  await press('Play the recording');
  await closed();
  await press('Eject');
}

async function perform(page, { press, view }) {
  await press('Opening');
  await view('Perform');
  await page.getByText('Ready', { exact: true }).waitFor();
  await savePicture(page, 'tutorial/perform');
  await press('Hold');
  await press('Lock the show');
  await press('Release');
  await press('GO');
  await page.locator('.now').getByText('When Ben runs in').waitFor();
  await sleep(SETTLE_MS);
  await page.keyboard.press('Space');
  await page.getByText('This is the last scene').waitFor();
  await press('Hold');
  await press('Locked');
  await press('Unlock');
}

/** This comes last, because it is the slowest step and no picture needs it. */
async function exportTake(page, { press, view }) {
  await view('Takes');
  for (const label of ['Audio (WAV)', 'MIDI file']) {
    const [download] = await Promise.all([page.waitForEvent('download', { timeout: EXPORT_TIMEOUT_MS }), press(label)]);
    console.log(`${download.suggestedFilename()}: ${readFileSync(await download.path()).length} bytes`);
  }
}

const folder = mkdtempSync(join(tmpdir(), 'tutti-screenshots-'));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: ['--no-sandbox', '--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
});
const tutti = spawn(process.execPath, [MAIN, '--port', '0', '--no-open'], {
  cwd: folder,
  env: { ...process.env, XDG_CONFIG_HOME: join(folder, '.config') },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const exited = once(tutti, 'close');
try {
  const [firstOutput] = await once(tutti.stdout, 'data');
  const page = await browser.newPage({ viewport: VIEWPORT });
  page.setDefaultTimeout(60_000);
  await page.goto(String(firstOutput).match(/http:\/\/\S+/)[0]);
  for (const step of [hearSomething, bringInDancers, makeScenes, recordTake, perform, exportTake])
    await step(page, userOf(page));
} finally {
  await browser.close();
  tutti.kill();
  await exited;
  rmSync(folder, { recursive: true, force: true });
}
