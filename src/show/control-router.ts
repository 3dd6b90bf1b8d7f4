import { excerpt, type Log, UserError } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import { inputAt, isMidiClock, MAX_INPUTS } from '../features/modules/inputs/paths.ts';
import { MAX_ID } from '../ingest/ids.ts';
import { INPUT, inputSample, isInput, readInput } from '../ingest/input.ts';
import type { Sample } from '../ingest/sample.ts';
import type { Source } from '../ingest/sources/source.ts';
import type { Show } from './show.ts';

/** A take repeats how the controls stand this often, so that it can be joined anywhere. */
const RESTATE: Seconds = 0.5;
/** A replayed control that is not repeated for this long is not in this part of the take. */
const LEASE: Seconds = 2.5 * RESTATE;

/** Ports that are open to phones need no token, so what they send never counts as an input. */
const TRUSTED = ['midi', 'replay'];

interface Control {
  value: number;
  /** Of its latest row. A take keeps only one for each instant. */
  time: Seconds;
  /** The source that set it last; none if that was a command. */
  from?: { name: string; source: Source; heardAt: Seconds };
  /** What a take last said of it. */
  replayed?: number;
}

/** A key or a pedal, which comes back up by itself. */
const isSprung = (path: string): boolean => /\/(note\/\d+|cc\/6[4-9])$/.test(path);
const isKeyUp = (path: string, value: number): boolean => value === 0 && path.includes('/note/');

/** Takes the inputs of a live show to its engine and its recording. */
export class ControlRouter {
  private readonly controls = new Map<string, Control>();
  private readonly restating = new WeakSet<Source>();
  private readonly begun = new WeakMap<Source, Set<string>>();
  private restatedAt: Seconds = -Infinity;
  private recorder: Show['recorder'];
  private isFull = false;

  constructor(
    private readonly show: Show,
    private readonly log: Log,
  ) {}

  /** @param name Such as `fader`, or its whole path. Throws a `UserError` if no input can have it. */
  set(name: string, value: number): void {
    const path = inputAt(name.startsWith(INPUT) ? name : INPUT + name)?.path;
    if (!path || path.length > MAX_ID)
      throw new UserError(
        `${excerpt(name)} cannot be an input. Give it one short name with no slash, as in ${INPUT}fader.`,
      );
    this.take(path, this.show.now(), value);
  }

  /** How the faders stand. Keys come back up, and a program change would give its cue again. */
  faders(): [path: string, value: number][] {
    return [...this.controls].flatMap(([path, { value, replayed }]): [string, number][] =>
      Number.isNaN(value) || replayed !== undefined || isSprung(path) || isMidiClock(path) || path.endsWith('/program')
        ? []
        : [[path, value]],
    );
  }

  /** Returns whether a source's sample is an input, and so has been dealt with. */
  takes(sample: Sample, name: string, source: Source): boolean {
    if (sample.cut && source.poll) this.noteSeam(sample, source);
    if (!isInput(sample)) return false;
    this.hear(sample, name, source);
    return true;
  }

  /** A replay marks the first sample of each id in a pass. At a new pass, the keys of the last are let go. */
  private noteSeam({ sensor, time }: Sample, source: Source): void {
    const begun = this.begun.get(source) ?? new Set();
    if (begun.has(sensor)) {
      begun.clear();
      for (const [path, control] of this.controls)
        if (control.from?.source === source && control.value > 0 && isSprung(path)) this.lapse(path, control, time);
    }
    this.begun.set(source, begun.add(sensor));
  }

  private hear(sample: Sample, name: string, source: Source): void {
    const { type } = this.show.config.sources[name];
    if (!TRUSTED.includes(type)) return;
    const { path, value, isHeld } = readInput(sample);
    const known = this.controls.get(path);
    const from = { name, source, heardAt: this.show.now() };
    if (isHeld) this.restating.add(source);
    // Someone who rehearses with a take may have taken over a fader.
    if (isHeld && known?.replayed === value) known.from &&= from;
    else this.take(path, sample.time, value, from, isHeld);
    const control = this.controls.get(path);
    if (control && type === 'replay') control.replayed = value;
  }

  /** To be called between frames. */
  tend(now: Seconds): void {
    const { recorder } = this.show;
    if (now - this.restatedAt < RESTATE && recorder === this.recorder) return;
    this.restatedAt = now;
    this.recorder = recorder;
    for (const [path, control] of this.controls) {
      if (Number.isNaN(control.value) || isMidiClock(path) || isKeyUp(path, control.value)) continue;
      if (this.hasLapsed(path, control, now)) this.lapse(path, control, now);
      else recorder?.push(inputSample(path, this.timeFor(control, now), control.value, 'held'));
    }
  }

  /** A key must not stay down because its source has been taken away, or its take has ended or jumped. */
  private hasLapsed(path: string, { from }: Control, now: Seconds): boolean {
    if (!from) return false;
    const { sources, config, speed } = this.show;
    const settings = config.sources[from.name];
    if (sources.get(from.name) !== from.source) return from.source.poll !== undefined || isSprung(path);
    if (settings.type !== 'replay') return false;
    const isOverdue = now - from.heardAt > (LEASE * speed) / settings.speed;
    return isOverdue && (from.source.due === Infinity || this.restating.has(from.source));
  }

  private lapse(path: string, control: Control, time: Seconds): void {
    control.replayed = undefined;
    this.take(path, time, Number.NaN);
  }

  private take(path: string, time: Seconds, value: number, from?: Control['from'], isHeld = false): void {
    const control = this.controls.get(path) ?? { value, time: -Infinity };
    if (!this.controls.has(path) && this.controls.size >= MAX_INPUTS) {
      if (!this.isFull)
        this.log.warn(`There are ${MAX_INPUTS} inputs already, so ${path} and other new ones are left out.`);
      this.isFull = true;
      return;
    }
    this.controls.set(path, Object.assign(control, { value, from }));
    const sample = inputSample(path, this.timeFor(control, time), value, isHeld ? 'held' : 'input');
    this.show.engine.push(sample);
    this.show.recorder?.push(sample);
  }

  private timeFor(control: Control, time: Seconds): Seconds {
    control.time = Math.max(time, control.time + 3 * INSTANT);
    return control.time;
  }
}
