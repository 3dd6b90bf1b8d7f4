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

/** What each example of each style has taught. */
export type TrainingSet = [style: string, examples: ExampleResult[]][];

export const styleModelsOf = (course: TrainingSet): StyleModels =>
  new Map(course.map(([style, examples]) => [style, examples.flatMap(({ templates }) => templates)]));

export function trainingProblems(course: TrainingSet): Remark[] {
  const faults = course.flatMap(([style, examples]): Remark[] =>
    examples.length === 0
      ? [{ style, message: 'it has no example, so it is never named. Add one.' }]
      : examples.flatMap(({ problem }, example) => (problem ? [{ style, example, message: problem }] : [])),
  );
  const alike = confusions(styleModelsOf(course)).map(([other, style]) => ({
    style,
    message: `it and "${other}" are too alike to tell apart. Show one of them differently, or make them one style.`,
  }));
  return [...faults, ...alike];
}

export function teach(
  styles: Record<string, readonly Example[]>,
  setting: TrainingSettings,
): { repertoire: StyleModels; remarks: Remark[] } {
  const learn = (example: Example): ExampleResult => {
    const lesson = new ExampleReader(example, setting);
    for (const sample of example.samples) {
      if (lesson.isOver) break;
      lesson.push(sample);
    }
    return lesson.finish();
  };
  const course: TrainingSet = orderedEntries(styles).map(([style, examples]) => [style, examples.map(learn)]);
  return { repertoire: styleModelsOf(course), remarks: trainingProblems(course) };
}
