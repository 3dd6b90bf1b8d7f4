import { execFileSync } from 'node:child_process';
import { inBench } from '../support/measure.js';
import { report } from '../support/report.js';

export default function soak() {
  const found = JSON.parse(execFileSync(process.execPath, ['--expose-gc', inBench('../test/support/soak.js'), '3']));
  const { megabytes, notes, stuck, drift } = found;
  report('three hours', {
    'MB at 1 h': megabytes[1],
    'at 3 h': megabytes.at(-1),
    notes,
    stuck,
    'drift, 1e-15': drift * 1e15,
  });
}
