import { readFileSync } from 'node:fs';
import jsQR from 'jsqr';
import { PNG } from 'pngjs';
import { openPage } from './browser.js';
import { launch, MAIN, startTutti, until } from './processes.js';
import { scratch } from './scratch.js';

/** A show from this config, with its dashboard open at a view. */
export async function openDashboard(context, config, view, args = []) {
  const files = scratch();
  const file = files.write('show.json', config);
  const server = await startTutti([file, ...args]);
  const page = await openPage(context, `${server.url}/#${view}`);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return { files, file, server, page, press, saved: () => readFileSync(file, 'utf8') };
}

/** `tutti` as a newcomer starts it: in a folder, with no config. */
export async function startIn({ folder, path }, port = 0) {
  const env = { ...process.env, XDG_CONFIG_HOME: path('.config') };
  const server = launch(process.execPath, [MAIN, '--port', port], { cwd: folder, env });
  [server.url] = await until(() => server.stdout.match(/http:\/\/\S+/));
  server.get = async (route) => (await fetch(server.url + route)).json();
  return server;
}

/** The actions of a user. While a dialog is open, they apply only to that dialog. */
export function userOf(page) {
  const within = async () => ((await page.locator('dialog').count()) > 0 ? page.locator('dialog').last() : page);
  const user = {
    clicks: 0,
    async press(name) {
      await (await within()).getByRole('button', { name, exact: true }).click();
      user.clicks++;
    },
    async view(name) {
      await page.locator('dialog').waitFor({ state: 'detached' });
      await page.getByRole('navigation').getByRole('link', { name }).click();
      user.clicks++;
    },
    async type(label, text) {
      const box = (await within()).getByLabel(label, { exact: true });
      await box.fill(String(text));
      await box.press('Enter');
    },
    pick: async (label, option) => (await within()).getByLabel(label, { exact: true }).selectOption(option),
    closed: () => page.locator('dialog').waitFor({ state: 'detached' }),
  };
  return user;
}

/** Decodes the QR code on the page. */
export async function scan(page) {
  const { data, width, height } = PNG.sync.read(await page.getByRole('img', { name: /^QR code/ }).screenshot());
  return jsQR(data, width, height).data;
}

/** Makes `loudness()` in the page give the peak of what reaches the loudspeakers, and `pitch()` its strongest frequency. */
export const monitorSound = (page) =>
  page.addInitScript(() => {
    const { connect } = AudioNode.prototype;
    let tap;
    AudioNode.prototype.connect = function (to, ...rest) {
      if (to instanceof AudioDestinationNode && this.context instanceof AudioContext) {
        tap ??= new AnalyserNode(this.context, { fftSize: 16384, smoothingTimeConstant: 0 });
        connect.call(this, tap);
      }
      return connect.call(this, to, ...rest);
    };
    window.loudness = () => {
      const samples = new Float32Array(16384);
      tap?.getFloatTimeDomainData(samples);
      return Math.max(...samples.map(Math.abs));
    };
    window.pitch = () => {
      const spectrum = new Float32Array(8192);
      tap.getFloatFrequencyData(spectrum);
      return (spectrum.indexOf(Math.max(...spectrum)) * tap.context.sampleRate) / 16384;
    };
  });

export const loudness = (page) => page.evaluate(() => window.loudness());
