import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { figures, openStage } from '../support/knocks.js';
import { folder, freePort, inBench, putLast, start, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const SECONDS = 20;
/** The phones' own rate, or else the default. */
const FEATURES = { rate: process.argv.includes('full-rate') ? 100 : 30 };
const SIZES = process.argv.map(Number).filter((size) => size > 0);

const phonePort = async () => ({ type: 'phones', host: '127.0.0.1', port: await freePort(), code: 'bench' });

/** The stage's hits, while the audience plays a mapping of its own. */
async function play(title, count, source, ports) {
  const stage = await openStage();
  const { sources, mappings } = stage.config;
  const show = await startShow({
    ...stage.config,
    sources: { ...sources, audience: source },
    features: FEATURES,
    mappings: [...mappings, { from: '/ensemble/level', to: { output: 'out', address: '/house' } }],
  });
  await sleep(1500);
  const phones = start(inBench('support/phones.js'), [count, ...ports]);
  putLast(phones);
  // Fifty join each second.
  const joined = Promise.race([once(phones.child.stdout, 'data'), sleep(60 * count, undefined, { ref: false })]);
  const [filling] = await Promise.all([stage.throughTutti(count / 50, 1), joined]);
  const knocked = stage.throughTutti(SECONDS);
  const tally = async () => {
    const written = Number(await once(phones.child.send('count') && phones.child.stdout, 'data'));
    const { sensors, counters } = await show.status();
    const heard = sensors.reduce((sum, { source, samples }) => sum + (source === 'audience') * samples, 0);
    return { written, heard, stalls: counters.stalls, seconds: performance.now() / 1000 };
  };
  const before = await sleep(5000).then(tally);
  const [core, phonesCore, { hit, sent }] = await Promise.all([show.load(SECONDS), phones.load(SECONDS), knocked]);
  const after = await tally();
  const change = (key) => after[key] - before[key];
  await Promise.all([phones.stop(), show.stop()]);
  stage.close();
  report(`${count} phones, ${title}`, {
    'sent, of 30 a second': change('written') / (30 * count * change('seconds')),
    'heard, of those': change('heard') / change('written'),
    stalls: change('stalls'),
    cores: core,
    'the phones take': phonesCore,
  });
  report("  the stage's hits, ms", figures(hit, sent));
  report('  while the house fills', figures(filling.hit, filling.sent));
}

async function throughCollectors(count) {
  const [port, settings] = [await freePort(), join(folder, 'broker.conf')];
  writeFileSync(settings, `listener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n`);
  const broker = spawn('mosquitto', ['-c', settings], { stdio: 'ignore' });
  if (!(await once(broker, 'spawn').catch(() => {}))) return console.log('mosquitto is not installed: no collectors.');
  const url = `mqtt://127.0.0.1:${port}`;
  const doors = [await phonePort(), await phonePort()];
  const collectors = [];
  for (const door of doors)
    collectors.push(
      await startShow({
        sources: { door },
        features: { rate: 10 },
        outputs: { desk: { type: 'mqtt', url, samples: true } },
      }),
    );
  await play('two collectors', count, { type: 'mqtt', url }, [doors[0].port, doors[1].port]);
  await Promise.all(collectors.map(({ stop }) => stop()));
  broker.kill();
}

export default async function audience() {
  for (const count of SIZES.length > 0 ? SIZES : [300, 1000]) {
    const door = await phonePort();
    if (!process.argv.includes('collectors')) await play('one machine', count, door, [door.port]);
    if (!process.argv.includes('alone')) await throughCollectors(count);
  }
}
