import { readFileSync } from 'node:fs';
import { openPage } from './browser.js';
import { startTutti } from './processes.js';
import { scratch } from './scratch.js';

/** A show from this config, with its dashboard open at a view. */
export async function openDesk(context, config, view, args = []) {
  const files = scratch();
  const file = files.write('show.json', config);
  const server = await startTutti([file, ...args]);
  const page = await openPage(context, `${server.url}/#${view}`);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return { files, file, server, page, press, saved: () => readFileSync(file, 'utf8') };
}

/** Makes `loudness()` in the page give the peak of what reaches the loudspeakers, and `pitch()` its strongest frequency. */
export const tapSound = (page) =>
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
