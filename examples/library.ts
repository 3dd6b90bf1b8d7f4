// Tutti as a library: who leads, in a recording that is named on the command line.
import { Engine, parseConfig, readTake } from 'tutti-motion';

const config = parseConfig({ version: 1 });
let leader: string | number | null = null;

const engine: Engine = new Engine(config, {
  frame(time, values) {
    const feature = engine.layout.find('/ensemble/leader');
    const now = feature ? engine.layout.show(feature, values[feature.slot]) : null;
    if (now !== leader) console.log(`${time.toFixed(1)} s: ${now ?? 'no one'} leads`);
    leader = now;
  },
});

for await (const batch of readTake([process.argv[2]])) for (const sample of batch) engine.push(sample);
engine.end();
