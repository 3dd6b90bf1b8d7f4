import type { ProblemFormatter } from '../config/parse.ts';
import type { TrainingSettings } from '../engine/example-reader.ts';
import { styleModelsOf, trainingProblems } from '../engine/teach.ts';
import type { StyleModels } from '../features/modules/styles/template.ts';
import type { StylesConfig } from '../features/schema.ts';
import { problemOf, trainingSetOf } from '../show/styles/examples.ts';
import { log } from './terminal.ts';

/** Learns a config's styles, and warns of each example that falls short, at its line. */
export async function readStyles(loaded?: {
  config: TrainingSettings & { styles: StylesConfig };
  show: ProblemFormatter;
}): Promise<StyleModels> {
  if (!loaded) return new Map();
  const course = await trainingSetOf(loaded.config);
  for (const remark of trainingProblems(course)) log.warn(loaded.show(problemOf(remark)));
  return styleModelsOf(course);
}
