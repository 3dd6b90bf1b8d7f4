import { figures, openStage } from '../support/knocks.js';
import { inBench, putLast, start, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const SECONDS = 45;

const mapping = (i) => ({ from: '/dancer/*/level', in: [0, 1], to: { output: 'web', address: `/m${i}/{dancer}` } });
const scenes = Object.fromEntries(
  Array.from({ length: 20 }, (_, scene) => [`s${scene}`, Array.from({ length: 10 }, (_, i) => mapping(i))]),
);

export default async function latency() {
  const stage = await openStage();
  const bare = await stage.throughRelay(SECONDS);
  report('bare relay, ms', figures(bare.hit, bare.sent));

  const show = await startShow({ ...stage.config, outputs: { ...stage.config.outputs, web: { type: 'ws' } }, scenes });
  const watchers = start(inBench('support/watchers.js'), [show.url, 49]);
  putLast(watchers);
  const ours = await stage.throughTutti(SECONDS);
  const { clients } = (await show.status()).counters;
  await watchers.stop();
  await show.stop();
  stage.close();
  report('hit to OSC, ms', { ...figures(ours.hit, ours.sent), clients });
  report('level to OSC, ms', figures(ours.value, ours.sent));
}
