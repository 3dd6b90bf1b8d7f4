import { orderedEntries } from '../base/key-order.ts';
import { confusions } from '../features/modules/styles/confusion.ts';
import type { StyleModels } from '../features/modules/styles/template.ts';
import type { Sample } from '../ingest/sample.ts';
import { ExampleReader, type ExampleResult, type Span, type TrainingSettings } from './example-reader.ts';

/** A stretch of movement that shows a style. */
export interface Example extends Span {
  /** Each sensor's in order of time. */
  samples: Iterable<Sample>;
}

/** Something wrong with a style, or with one of its examples. */
export interface Remark {
  style: string;
  /** The example's index. */
  example?: number;
  message: string;
}

/** The result of reading each example of each style. */
export type TrainingSet = [style: string, examples: ExampleResult[]][];

export const styleModelsOf = (trainingSet: TrainingSet): StyleModels =>
  new Map(trainingSet.map(([style, examples]) => [style, examples.flatMap(({ templates }) => templates)]));

export function trainingProblems(trainingSet: TrainingSet): Remark[] {
  const problems = trainingSet.flatMap(([style, examples]): Remark[] =>
    examples.length === 0
      ? [{ style, message: 'it has no example, so it is never named. Add one.' }]
      : examples.flatMap(({ problem }, example) => (problem ? [{ style, example, message: problem }] : [])),
  );
  const alike = confusions(styleModelsOf(trainingSet)).map(([other, style]) => ({
    style,
    message: `it and "${other}" are too alike to tell apart. Dance one of them differently, or make them one style.`,
  }));
  return [...problems, ...alike];
}

export function teach(
  styles: Record<string, readonly Example[]>,
  settings: TrainingSettings,
): { models: StyleModels; remarks: Remark[] } {
  const learn = (example: Example): ExampleResult => {
    const reader = new ExampleReader(example, settings);
    for (const sample of example.samples) {
      if (reader.isOver) break;
      reader.push(sample);
    }
    return reader.finish();
  };
  const trainingSet: TrainingSet = orderedEntries(styles).map(([style, examples]) => [style, examples.map(learn)]);
  return { models: styleModelsOf(trainingSet), remarks: trainingProblems(trainingSet) };
}
