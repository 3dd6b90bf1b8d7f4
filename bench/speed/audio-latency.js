// From a hit's datagram to the first sample of its note in the worklet, with 20 sensors and the Timing view open.
import { openAudioPage, secondsOr } from '../support/audio-page.js';
import { figures, openStage } from '../support/knocks.js';
import { startShow } from '../support/measure.js';
import { report } from '../support/report.js';

/** Less than the time between two hits. */
const LONGEST_MS = 250;

export default async function audioLatency() {
  const probes = await openStage();
  const sideStick = { from: '/sensor/p0/hit', to: { output: 'speakers', channel: 10, note: 37, velocity: 110 } };
  // Without reverb, each note has died away before the next.
  const noReverb = { from: '/sensor/p0/online', out: [0, 0], to: { output: 'speakers', channel: 10, cc: 91 } };
  const show = await startShow({
    ...probes.config,
    outputs: { ...probes.config.outputs, speakers: { type: 'audio' } },
    mappings: [...probes.config.mappings, sideStick, noReverb],
  });
  const audio = await openAudioPage(show, 'timing', 0.1);
  await audio.ready();
  const { firstProbeTimes, hit, sent } = await probes.throughTutti(secondsOr(120));
  const { onsets, bufferMs } = await audio.read();
  await Promise.all([audio.close(), show.stop()]);
  probes.close();
  const delays = firstProbeTimes.flatMap((time) => {
    const delay = onsets[0].find(({ wallMs }) => wallMs > time - 1)?.wallMs - time;
    return delay < LONGEST_MS ? delay : [];
  });
  report('hit to audio in the worklet, ms', {
    ...figures(delays, firstProbeTimes.length),
    "browser's buffer": bufferMs,
  });
  report('the same hits to OSC, ms', figures(hit, sent));
}
