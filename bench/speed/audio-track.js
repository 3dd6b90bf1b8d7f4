// How far a backing track is from /music/beat in the page. The track clicks on the right, and each beat on the left.
import { setTimeout as sleep } from 'node:timers/promises';
import { sine } from '../../test/support/audio.js';
import { openAudioPage, secondsOr, writeSound } from '../support/audio-page.js';
import { quantile, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const [RATE, BPM] = [22_050, 97];
/** A single beat is rounded to a frame and to the browser's buffer, so the median of this many is taken. */
const BEATS = 32;

async function offsetsOver(audio, seconds) {
  await audio.ready();
  await sleep(1000 * seconds);
  const [beats, clicks] = (await audio.read()).onsets.map((side) => side.map(({ audioMs }) => audioMs));
  const offsets = clicks.flatMap((click) =>
    beats.filter((beat) => Math.abs(click - beat) < 300).map((beat) => click - beat),
  );
  return Array.from({ length: Math.floor(offsets.length / BEATS) }, (_, i) =>
    quantile(offsets.slice(BEATS * i, BEATS * (i + 1)), 0.5),
  );
}

export default async function audioTrack() {
  const seconds = secondsOr(600);
  const click = sine(2000, 0.004, 0.6, RATE);
  const track = new Float32Array((seconds + 180) * RATE);
  for (let beat = 0; (beat * 60) / BPM < seconds + 179; beat++) track.set(click, Math.round((beat * 60 * RATE) / BPM));
  writeSound('track.wav', [new Float32Array(track.length), track], RATE);
  writeSound('click.wav', [click], RATE);
  const mappings = [{ from: '/music/beat', to: { output: 'speakers', sample: 'click.wav', pan: -1 } }];
  const scenes = { one: { track: { file: 'track.wav', bpm: BPM }, mappings } };
  const show = await startShow({ outputs: { speakers: { type: 'audio' } }, scenes });
  const audio = await openAudioPage(show, 'stage', 0.2);
  const offsets = await offsetsOver(audio, seconds);
  report(`track behind the beat, ${seconds} s, ms`, { least: Math.min(...offsets), most: Math.max(...offsets) });
  await audio.page.reload();
  await audio.page.getByRole('heading', { name: 'Tutti' }).click();
  report('the same after a reload, ms', { median: (await offsetsOver(audio, 25))[0] });
  await Promise.all([audio.close(), show.stop()]);
}
