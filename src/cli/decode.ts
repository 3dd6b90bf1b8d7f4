import type { FileOptions } from '../ingest/files/file.ts';
import { survey } from '../ingest/files/survey.ts';
import { readTakeInWorker } from '../ingest/files/take-thread.ts';
import { tableHeader, tableRow } from '../ingest/formats/table/writer.ts';
import { rereadable } from './inputs.ts';
import { log, print } from './terminal.ts';

export async function decode(paths: string[], options: FileOptions): Promise<void> {
  const files = await rereadable(paths);
  const { sensors } = await survey(files, options);
  const extras = [...new Set([...sensors.values()].flatMap((names) => [...names]))];
  await print(tableHeader(extras));
  for await (const batch of readTakeInWorker(files, { ...options, log, describes: true }))
    await print(batch.map((sample) => tableRow(sample, extras)).join(''));
}
