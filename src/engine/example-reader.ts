import { suggest } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import { safeName } from '../features/core/paths.ts';
import { placeSensors } from '../features/core/placement.ts';
import { DESCRIPTOR_PERIOD } from '../features/modules/styles/descriptor.ts';
import { ExampleBuffer, partIn, pointsIn } from '../features/modules/styles/example-buffer.ts';
import { type StyleTemplate, templateOf } from '../features/modules/styles/template.ts';
import { calibrator } from '../ingest/calibration.ts';
import { isInput } from '../ingest/input.ts';
import { Resampler } from '../ingest/resampler.ts';
import type { Sample } from '../ingest/sample.ts';
import { MAX_SENSORS } from '../ingest/tally.ts';

/** Which part of a recording is the example. Times are seconds after its first sample. */
export interface Span {
  dancer?: string;
  from?: Seconds;
  to?: Seconds;
}

/** The parts of a config that are needed to read an example. */
export interface TrainingSettings extends Pick<Config, 'dancers' | 'calibration'> {
  features: Pick<Config['features'], 'rate' | 'maxGapMs'>;
}

/** What one example teaches. With no templates it is left out, and `problem` says why. */
export interface ExampleResult {
  templates: StyleTemplate[];
  problem?: string;
}

/** Less movement than the first teaches nothing, and less than the second too little to rely on. */
const [SHORTEST, SHORT]: Seconds[] = [2, 4];

const rounded = (seconds: Seconds): number => Number(seconds.toFixed(1));

/** Turns the samples of one example into templates. */
export class ExampleReader {
  private readonly sensors = new Map<string, { buffer: ExampleBuffer; push(time: Seconds, sample: Sample): void }>();
  private origin: Seconds | undefined;
  /** The time of the latest sample. */
  private reached: Seconds = 0;

  constructor(
    private readonly span: Span,
    private readonly settings: TrainingSettings,
  ) {}

  /** Whether later samples are of no more use. Sensors that send in bursts may be a little out of step. */
  get isOver(): boolean {
    return this.reached > (this.span.to ?? Infinity) + 1;
  }

  push(sample: Sample): void {
    if (!Number.isFinite(sample.time)) return;
    const { from = 0, to = Infinity } = this.span;
    this.origin ??= sample.time;
    const time = sample.time - this.origin;
    this.reached = Math.max(this.reached, time);
    if (isInput(sample) || time < from - INSTANT || time > to + INSTANT) return;
    if (!this.sensors.has(sample.sensor) && this.sensors.size < MAX_SENSORS) this.addSensor(sample.sensor);
    this.sensors.get(sample.sensor)?.push(time - from, sample);
  }

  finish(): ExampleResult {
    const { dancer: wanted, from = 0 } = this.span;
    const unusable = (problem: string): ExampleResult => ({ templates: [], problem });
    if (this.sensors.size === 0)
      return unusable(
        this.reached < from
          ? `the recording ends at ${rounded(this.reached)} s, before this example begins. Correct "from" and "to".`
          : 'the recording has no samples there. Choose another stretch.',
      );
    const places = placeSensors([...this.sensors.keys()], this.settings.dancers);
    const worn = [...this.sensors.values()].map(({ buffer }, i) => ({ ...places[i], buffer }));
    const names = [...new Set(places.map(({ dancer }) => dancer))];
    const chosen = names.filter((name) => wanted === undefined || name === wanted || safeName(name) === wanted);
    if (wanted !== undefined && chosen.length === 0)
      return unusable(`there is no dancer "${wanted}" in this stretch. ${suggest(wanted, names)}`);

    const results = chosen.map((name) =>
      templatesOf(
        name,
        worn.filter(({ dancer }) => dancer === name),
      ),
    );
    const templates = results.flatMap((result) => result.templates);
    const [duration, movement] = (['duration', 'movement'] as const).map((key) =>
      Math.max(...results.map((result) => result[key])),
    );
    if (templates.length > 0 && movement >= SHORT) return { templates };
    if (duration >= SHORTEST && templates.length === 0)
      return unusable(
        'it is too still to learn from. Dance it with more movement; for stillness, map /dancer/*/still.',
      );
    const reason = templates.length > 0 ? 'too short to rely on' : 'too short to learn from';
    return { templates, problem: `it has ${rounded(movement)} s of movement, ${reason}. Give it about ten seconds.` };
  }

  private addSensor(id: string): void {
    const { features, calibration } = this.settings;
    const buffer = new ExampleBuffer(features.rate);
    const resampler = new Resampler(features.rate, features.maxGapMs / 1000, buffer);
    const calibrate = Object.hasOwn(calibration, id) ? calibrator(calibration[id]) : undefined;
    const push = (time: Seconds, { values, cut }: Sample): void =>
      void resampler.push(time, calibrate ? calibrate(values) : values, cut);
    this.sensors.set(id, { buffer, push });
  }
}

/** One dancer's templates, without the stillness before and after each; and for how long the dancer is present, and moving. */
function templatesOf(
  dancer: string,
  worn: { limb: string; buffer: ExampleBuffer }[],
): { templates: StyleTemplate[]; duration: Seconds; movement: Seconds } {
  const numbers = new Set(worn.flatMap(({ buffer }) => [...buffer.stretches.keys()]));
  const templates: StyleTemplate[] = [];
  let [duration, movement] = [0, 0];
  for (const number of numbers) {
    const stretches = worn.flatMap(({ limb, buffer }) => {
      const rows = buffer.stretches.get(number);
      return rows ? [{ limb, rows }] : [];
    });
    const { had, moved } = pointsIn(stretches.map(({ rows }) => rows));
    const points = had.filter((point) => point >= moved[0] && point <= moved[moved.length - 1]);
    duration += had.length * DESCRIPTOR_PERIOD;
    movement += moved.length * DESCRIPTOR_PERIOD;
    const parts =
      moved.length * DESCRIPTOR_PERIOD > SHORTEST - DESCRIPTOR_PERIOD
        ? stretches.flatMap(({ limb, rows }) => partIn(limb, rows, points))
        : [];
    if (parts.length > 0) templates.push(templateOf(dancer, parts));
  }
  const long = templates.filter(({ length }) => length * DESCRIPTOR_PERIOD >= SHORT);
  return { templates: long.length > 0 ? long : templates, duration, movement };
}
