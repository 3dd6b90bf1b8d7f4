import { figures, openStage } from '../support/knocks.js';
import { inBench, putLast, start, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const SECONDS = 45;

const mapping = (i) => ({ from: '/dancer/*/level', in: [0, 1], to: { output: 'web', address: `/m${i}/{dancer}` } });
const scenes = Object.fromEntries(
  Array.from({ length: 20 }, (_, scene) => [`s${scene}`, Array.from({ length: 10 }, (_, i) => mapping(i))]),
);

export default async function latency() {
  const probes = await openStage();
  const relayed = await probes.throughRelay(SECONDS);
  report('bare relay, ms', figures(relayed.hit, relayed.sent));

  const show = await startShow({
    ...probes.config,
    outputs: { ...probes.config.outputs, web: { type: 'ws' } },
    scenes,
  });
  const watchers = start(inBench('support/watchers.js'), [show.url, 49]);
  putLast(watchers);
  const measured = await probes.throughTutti(SECONDS);
  const { clients } = (await show.status()).counters;
  await watchers.stop();
  await show.stop();
  probes.close();
  report('hit to OSC, ms', { ...figures(measured.hit, measured.sent), clients });
  report('level to OSC, ms', figures(measured.value, measured.sent));
}
