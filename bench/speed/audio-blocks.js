// Counts the audio blocks that miss their time: six instruments, four loops and an edit every two seconds.
import { setTimeout as sleep } from 'node:timers/promises';
import { sine } from '../../test/support/audio.js';
import { openAudioPage, secondsOr, writeSound } from '../support/audio-page.js';
import { startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const BAND = ['drums', 'bass', 'piano', 'harp', 'strings', 'melody'];
const EDIT_MS = 2000;
const output = 'speakers';
const base = { version: 1, sources: { demo: { type: 'simulate' } }, outputs: { speakers: { type: 'audio' } } };

/** Each edit moves a volume. Every tenth also picks a sound that has not been loaded, and every thirtieth a file. */
const showAt = (edit) => ({
  ...base,
  mappings: [
    ...BAND.map((instrument) => ({
      instrument,
      output,
      volume: 0.6 + (edit % 3) / 10,
      ...(instrument === 'melody' && { sound: 1 + ((7 * Math.floor(edit / 10)) % 128) }),
    })),
    ...[0, 1, 2, 3].map((stem) => ({
      from: '/ensemble/energy',
      out: [0.1, 0.5],
      to: {
        output,
        loop: `stem-${stem || 4 * (Math.floor(edit / 30) % 2)}.wav`,
        cutoff: { from: '/ensemble/level', out: [800, 12_000] },
      },
    })),
  ],
});

async function measure(title, configAt, seconds) {
  const show = await startShow(configAt(0));
  const audio = await openAudioPage(show, 'music');
  await audio.ready();
  const { underruns: atStart } = await audio.read();
  for (let edit = 1; edit <= (1000 * seconds) / EDIT_MS; edit++) {
    await sleep(EDIT_MS);
    const response = await fetch(`${show.url}/api/config`, { method: 'PUT', body: JSON.stringify(configAt(edit)) });
    if (!response.ok) throw new Error((await response.json()).error);
  }
  const { blocks, busyMs, slow, slowestBlock, slowestMessage, underruns } = await audio.read();
  await Promise.all([audio.close(), show.stop()]);
  report(`${title}, ${seconds} s`, {
    blocks,
    'underruns while loading': atStart,
    'underruns after': underruns - atStart,
    'blocks over 3 ms': slow,
    'slowest ms': slowestBlock,
    'slowest message ms': slowestMessage,
    load: busyMs / ((blocks * 128) / 48),
  });
}

export default async function audioBlocks() {
  // Stereo at 44.1 kHz, so that all of them are resampled.
  for (let stem = 0; stem < 5; stem++)
    writeSound(
      `stem-${stem}.wav`,
      [1, 1.5].map((ratio) => sine(110 * ratio * (stem + 1), 30, 0.1, 44_100)),
      44_100,
    );
  await measure('audio blocks', showAt, secondsOr(600));
  // This shows what the computer and the browser miss by themselves.
  await measure('the same with nothing to play', () => base, secondsOr(600) / 2);
}
