// Opens a show's dashboard in Chromium with its sound on, and watches the real worklet from the inside.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { wavOf } from '../../test/support/audio.js';
import { folder } from './measure.js';

/** The length of a run in seconds, unless AUDIO_SECONDS gives another. */
export const secondsOr = (usual) => Number(process.env.AUDIO_SECONDS ?? usual);

export const writeSound = (name, channels, rate) => writeFileSync(join(folder, name), wavOf(channels, rate));

/** Runs on the audio thread before Tutti's worklet, and wraps it. That thread's only clock is `Date`, in whole ms. */
function probe(threshold) {
  const seen = { blocks: 0, busyMs: 0, slow: 0, slowestBlock: 0, slowestMessage: 0, onsets: [[], []] };
  const quietFrames = [0, 0];
  const onmessage = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
  Object.defineProperty(MessagePort.prototype, 'onmessage', {
    set(listener) {
      onmessage.set.call(this, (event) => {
        if (event.data === 'report') return this.postMessage(seen);
        const start = Date.now();
        listener(event);
        // The first message starts the mixer, before anything sounds.
        if (event.ports.length === 0) seen.slowestMessage = Math.max(seen.slowestMessage, Date.now() - start);
      });
    },
  });
  const register = globalThis.registerProcessor;
  globalThis.registerProcessor = (name, Processor) =>
    register(
      name,
      class extends Processor {
        process(inputs, outputs) {
          const start = Date.now();
          const goesOn = super.process(inputs, outputs);
          const end = Date.now();
          seen.blocks++;
          seen.busyMs += end - start;
          seen.slowestBlock = Math.max(seen.slowestBlock, end - start);
          if (end - start > 3) seen.slow++;
          for (let side = 0; side < 2 && threshold; side++)
            for (let i = 0; i < 128; i++) {
              const isLoud = Math.abs(outputs[0][side][i]) > threshold;
              if (isLoud && quietFrames[side] > 2400)
                seen.onsets[side].push({ wallMs: end + 0.5 + i / 48, audioMs: (currentFrame + i) / 48 });
              quietFrames[side] = isLoud ? 0 : quietFrames[side] + 1;
            }
          return goesOn;
        }
      },
    );
}

function installProbe(source) {
  const { addModule } = AudioWorklet.prototype;
  AudioWorklet.prototype.addModule = async function (url) {
    await addModule.call(this, URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    return addModule.call(this, url);
  };
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...args) {
      super(...args);
      window.mixer = this;
    }
  };
}

/** @param threshold If given, each side's onsets are noted: the first sample above it after 50 ms below it. */
export async function openAudioPage(show, view, threshold) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--disable-gpu'],
  });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(installProbe, `(${probe})(${threshold})`);
  await page.goto(`${show.url}/#${view}`);
  await page.getByRole('button', { name: 'Turn sound on' }).click();
  const isReady = ({ audio }) => audio.playing && !audio.loading;
  return {
    page,
    async ready() {
      while (!isReady(await show.status())) await sleep(200);
    },
    /** What the probe has seen, and the browser's own count of the times that its output ran dry. */
    read: () =>
      page.evaluate(async () => {
        const { port, context } = window.mixer;
        const { data } = await new Promise((resolve) =>
          Object.assign(port, { onmessage: resolve }).postMessage('report'),
        );
        return {
          ...data,
          underruns: context.playbackStats?.underrunEvents ?? Number.NaN,
          bufferMs: 1000 * context.baseLatency,
        };
      }),
    close: () => browser.close(),
  };
}
