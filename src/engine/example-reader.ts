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

/** What of a config an example is read with. */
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
  private readonly sensors = new Map<string, { reel: ExampleBuffer; push(time: Seconds, sample: Sample): void }>();
  private origin: Seconds | undefined;
  /** The time of the latest sample. */
  private reached: Seconds = 0;

  constructor(
    private readonly span: Span,
    private readonly setting: TrainingSettings,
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
    if (!this.sensors.has(sample.sensor) && this.sensors.size < MAX_SENSORS) this.admit(sample.sensor);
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
    const places = placeSensors([...this.sensors.keys()], this.setting.dancers);
    const worn = [...this.sensors.values()].map(({ reel }, i) => ({ ...places[i], reel }));
    const names = [...new Set(places.map(({ dancer }) => dancer))];
    const teachers = names.filter((name) => wanted === undefined || name === wanted || safeName(name) === wanted);
    if (wanted !== undefined && teachers.length === 0)
      return unusable(`there is no dancer "${wanted}" in this stretch. ${suggest(wanted, names)}`);

    const solos = teachers.map((name) =>
      soloOf(
        name,
        worn.filter(({ dancer }) => dancer === name),
      ),
    );
    const templates = solos.flatMap((solo) => solo.templates);
    const [lasts, moves] = (['lasts', 'moves'] as const).map((key) => Math.max(...solos.map((solo) => solo[key])));
    if (templates.length > 0 && moves >= SHORT) return { templates };
    if (lasts >= SHORTEST && templates.length === 0)
      return unusable('it is too still to learn from. Show it with more movement; for stillness, map /dancer/*/still.');
    const verdict = templates.length > 0 ? 'too short to rely on' : 'too short to learn from';
    return { templates, problem: `it has ${rounded(moves)} s of movement, ${verdict}. Give it about ten seconds.` };
  }

  private admit(id: string): void {
    const { features, calibration } = this.setting;
    const reel = new ExampleBuffer(features.rate);
    const resampler = new Resampler(features.rate, features.maxGapMs / 1000, reel);
    const calibrate = Object.hasOwn(calibration, id) ? calibrator(calibration[id]) : undefined;
    const push = (time: Seconds, { values, cut }: Sample): void =>
      void resampler.push(time, calibrate ? calibrate(values) : values, cut);
    this.sensors.set(id, { reel, push });
  }
}

/** One dancer's templates, without the stillness before and after each; and how long the dancer is there, and moves. */
function soloOf(
  dancer: string,
  worn: { limb: string; reel: ExampleBuffer }[],
): { templates: StyleTemplate[]; lasts: Seconds; moves: Seconds } {
  const numbers = new Set(worn.flatMap(({ reel }) => [...reel.stretches.keys()]));
  const templates: StyleTemplate[] = [];
  let [lasts, moves] = [0, 0];
  for (const number of numbers) {
    const stretches = worn.flatMap(({ limb, reel }) => {
      const rows = reel.stretches.get(number);
      return rows ? [{ limb, rows }] : [];
    });
    const { had, moved } = pointsIn(stretches.map(({ rows }) => rows));
    const points = had.filter((point) => point >= moved[0] && point <= moved[moved.length - 1]);
    lasts += had.length * DESCRIPTOR_PERIOD;
    moves += moved.length * DESCRIPTOR_PERIOD;
    const parts =
      moved.length * DESCRIPTOR_PERIOD > SHORTEST - DESCRIPTOR_PERIOD
        ? stretches.flatMap(({ limb, rows }) => partIn(limb, rows, points))
        : [];
    if (parts.length > 0) templates.push(templateOf(dancer, parts));
  }
  const long = templates.filter(({ length }) => length * DESCRIPTOR_PERIOD >= SHORT);
  return { templates: long.length > 0 ? long : templates, lasts, moves };
}
