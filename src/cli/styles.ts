import type { ProblemFormatter } from '../config/parse.ts';
import type { TrainingSettings } from '../engine/example-reader.ts';
import { styleModelsOf, trainingProblems } from '../engine/teach.ts';
import type { StyleModels } from '../features/modules/styles/template.ts';
import type { StylesConfig } from '../features/schema.ts';
import { problemOf, trainingSetOf } from '../show/styles/examples.ts';
import { log } from './terminal.ts';

/** Trains a config's styles. Each problem with an example is logged as a warning, with its line in the config. */
export async function readStyles(loaded?: {
  config: TrainingSettings & { styles: StylesConfig };
  show: ProblemFormatter;
}): Promise<StyleModels> {
  if (!loaded) return new Map();
  const trainingSet = await trainingSetOf(loaded.config);
  for (const problem of trainingProblems(trainingSet)) log.warn(loaded.show(problemOf(problem)));
  return styleModelsOf(trainingSet);
}
