import { suggest, UserError } from '../base/problem.ts';
import { SixPositions } from '../ingest/calibration.ts';
import type { FileOptions } from '../ingest/files/file.ts';
import { readTake } from '../ingest/files/take.ts';
import { isInput } from '../ingest/input.ts';
import { rereadable } from './inputs.ts';
import { log, print } from './terminal.ts';

export async function calibrate(
  paths: string[],
  { sensor: selected, ...options }: FileOptions & { sensor?: string },
): Promise<void> {
  const sensors = new Map<string, SixPositions>();
  for await (const batch of readTake(await rereadable(paths), { ...options, log })) {
    for (const sample of batch) {
      if (isInput(sample)) continue;
      if (!sensors.has(sample.sensor)) sensors.set(sample.sensor, new SixPositions(sample.sensor));
      sensors.get(sample.sensor)?.push(sample);
    }
  }
  if (selected !== undefined && !sensors.has(selected))
    throw new UserError(
      `--sensor: the recording has no sensor "${selected}". ${suggest(selected, [...sensors.keys()])}`,
    );

  const [lines, failures]: string[][] = [[], []];
  for (const [id, positions] of sensors) {
    try {
      if (id === (selected ?? id))
        lines.push(`    ${JSON.stringify(id)}: ${JSON.stringify(positions.solve()).replace(/[:,]/g, '$& ')}`);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(error.message);
    }
  }
  if (lines.length === 0) throw new UserError(failures.join('\n'));
  failures.forEach(log.warn);
  await print(`{\n  "version": 1,\n  "calibration": {\n${lines.join(',\n')}\n  }\n}\n`);
  log.info('Copy "calibration" into your show. Each axis is then read as (reading - offset) * slope.');
}
