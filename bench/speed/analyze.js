import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { folder, inBench, MAIN, quantile, start } from '../support/measure.js';
import { report } from '../support/report.js';

async function run(program, args, output = devNull) {
  const file = openSync(output, 'w');
  const { child, exited } = start(program, args, file);
  const [[usage], [status]] = await Promise.all([once(child, 'message'), exited]);
  closeSync(file);
  if (status !== 0) throw new Error(`${args.join(' ')} failed`);
  return usage;
}

export default async function analyze() {
  for (const seconds of [180, 1800]) {
    const take = join(folder, 'take.csv');
    await run(MAIN, ['simulate', '--seconds', seconds], take);
    const splits = [];
    while (splits.length < 3) splits.push((await run(inBench('support/split.js'), [take])).ms);
    const split = quantile(splits, 0.5);
    for (const select of ['/ensemble/activity', '/pair/*/*/lag', '/**']) {
      const { ms, cpuMs, megabytes } = await run(MAIN, ['analyze', take, '--select', select]);
      report(`analyze ${seconds} s, ${select}`, {
        seconds: ms / 1000,
        split: split / 1000,
        ratio: ms / split,
        cores: cpuMs / ms,
        megabytes,
      });
    }
  }
}
