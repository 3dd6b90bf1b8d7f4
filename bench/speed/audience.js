import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freeTcpPort } from '../../test/support/ports.js';
import { figures, openStage } from '../support/knocks.js';
import { folder, inBench, putLast, start, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const SECONDS = 20;
/** The frame rate is the phones' own, or the default with `full-rate`. */
const FEATURES = { rate: process.argv.includes('full-rate') ? 100 : 30 };
const SIZES = process.argv.map(Number).filter((size) => size > 0);

const phonePort = async () => ({ type: 'phones', host: '127.0.0.1', port: await freeTcpPort(), code: 'bench' });

/** Measures the latency of the performers' hits, while the audience plays a mapping of its own. */
async function play(title, count, source, ports) {
  const performers = await openStage();
  const { sources, mappings } = performers.config;
  const show = await startShow({
    ...performers.config,
    sources: { ...sources, audience: source },
    features: FEATURES,
    mappings: [...mappings, { from: '/ensemble/level', to: { output: 'out', address: '/house' } }],
  });
  await sleep(1500);
  const phones = start(inBench('support/phones.js'), [count, ...ports]);
  putLast(phones);
  // Fifty join each second.
  const joined = Promise.race([once(phones.child.stdout, 'data'), sleep(60 * count, undefined, { ref: false })]);
  const [whileJoining] = await Promise.all([performers.throughTutti(count / 50, 1), joined]);
  const hits = performers.throughTutti(SECONDS);
  const readCounts = async () => {
    const written = Number(await once(phones.child.send('count') && phones.child.stdout, 'data'));
    const { sensors, counters } = await show.status();
    const received = sensors.reduce((sum, { source, samples }) => sum + (source === 'audience') * samples, 0);
    return { written, received, stalls: counters.stalls, seconds: performance.now() / 1000 };
  };
  const before = await sleep(5000).then(readCounts);
  const [core, phonesCore, { hit, sent }] = await Promise.all([show.load(SECONDS), phones.load(SECONDS), hits]);
  const after = await readCounts();
  const change = (key) => after[key] - before[key];
  await Promise.all([phones.stop(), show.stop()]);
  performers.close();
  report(`${count} phones, ${title}`, {
    'sent, of 30 a second': change('written') / (30 * count * change('seconds')),
    'received, of those': change('received') / change('written'),
    stalls: change('stalls'),
    cores: core,
    'cores for the phones': phonesCore,
  });
  report("  the performers' hits, ms", figures(hit, sent));
  report('  while the phones join', figures(whileJoining.hit, whileJoining.sent));
}

async function throughCollectors(count) {
  const [port, settings] = [await freeTcpPort(), join(folder, 'broker.conf')];
  writeFileSync(settings, `listener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n`);
  const broker = spawn('mosquitto', ['-c', settings], { stdio: 'ignore' });
  if (!(await once(broker, 'spawn').catch(() => {}))) return console.log('mosquitto is not installed: no collectors.');
  const url = `mqtt://127.0.0.1:${port}`;
  const phoneSources = [await phonePort(), await phonePort()];
  const collectors = [];
  for (const phoneSource of phoneSources)
    collectors.push(
      await startShow({
        sources: { phoneSource },
        features: { rate: 10 },
        outputs: { main: { type: 'mqtt', url, samples: true } },
      }),
    );
  await play('two collectors', count, { type: 'mqtt', url }, [phoneSources[0].port, phoneSources[1].port]);
  await Promise.all(collectors.map(({ stop }) => stop()));
  broker.kill();
}

export default async function audience() {
  for (const count of SIZES.length > 0 ? SIZES : [300, 1000]) {
    const phoneSource = await phonePort();
    if (!process.argv.includes('collectors')) await play('one machine', count, phoneSource, [phoneSource.port]);
    if (!process.argv.includes('alone')) await throughCollectors(count);
  }
}
