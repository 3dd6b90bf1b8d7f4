import { excerpt, type Log, UserError } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import type { Engine } from '../engine/engine.ts';
import { inputAt, isMidiClock, MAX_INPUTS } from '../features/modules/inputs/paths.ts';
import type { Recorder } from '../ingest/files/recorder.ts';
import { MAX_ID } from '../ingest/ids.ts';
import { INPUT, inputSample, isInput, readInput } from '../ingest/input.ts';
import type { Sample } from '../ingest/sample.ts';
import type { Source } from '../ingest/sources/source.ts';

/** A take repeats the value of every input this often, so that playback can start anywhere in it. */
const REPEAT_INTERVAL: Seconds = 0.5;
/** A replayed input that has not been repeated for this long is absent from this part of the take. */
const REPLAY_TIMEOUT: Seconds = 2.5 * REPEAT_INTERVAL;

/** Only these types of source may set inputs. Network sources take data from any phone, without a token. */
const TRUSTED_SOURCES = ['midi', 'replay'];

/** What the router needs of the show. */
export interface ControlHost {
  readonly engine: Engine;
  readonly config: Config;
  readonly sources: ReadonlyMap<string, Source>;
  readonly recorder: Recorder | undefined;
  readonly speed: number;
  now(): Seconds;
}

interface Control {
  value: number;
  /** The time of its latest sample. Times must increase, because a take keeps only one row for each instant. */
  time: Seconds;
  /** The source that set it last, or undefined if a command did. */
  from?: { name: string; source: Source; receivedAt: Seconds };
  /** The latest value that a replayed take gave it. */
  replayed?: number;
}

/** Whether an input is a key, a pedal or a wheel, which returns to zero when it is let go. */
const isMomentary = (path: string): boolean =>
  /^\/input\/[^/]+\/((note|aftertouch)\/\d+|cc\/6[4-9]|bend|pressure)$/.test(path);
const isKeyUp = (path: string, value: number): boolean => value === 0 && /\/(note|aftertouch)\//.test(path);

/** Passes the musicians' inputs, from sources and from commands, to the engine and the recorder. */
export class ControlRouter {
  private readonly controls = new Map<string, Control>();
  /** The replays whose takes repeat their inputs. */
  private readonly repeatingSources = new WeakSet<Source>();
  /** For each replay, the ids that have had their first sample in the current pass of its loop. */
  private readonly idsInPass = new WeakMap<Source, Set<string>>();
  private repeatedAt: Seconds = -Infinity;
  private lastRecorder: Recorder | undefined;
  private hasWarnedOfLimit = false;

  constructor(
    private readonly show: ControlHost,
    private readonly log: Log,
  ) {}

  /** @param name Such as `fader`, or its whole path. Throws a `UserError` if it is not a valid name for an input. */
  set(name: string, value: number): void {
    const path = inputAt(name.startsWith(INPUT) ? name : INPUT + name)?.path;
    if (!path || path.length > MAX_ID)
      throw new UserError(
        `${excerpt(name)} cannot be an input. Give it one short name with no slash, as in ${INPUT}fader.`,
      );
    this.send(path, this.show.now(), value);
  }

  /** Gives an input the value that it had before a crash. Unlike a move, this triggers nothing. */
  restore(path: string, value: number): void {
    if (!inputAt(path) || this.controls.size >= MAX_INPUTS) return;
    this.controls.set(path, { value, time: -Infinity });
    this.show.engine.restoreInput(path, value);
  }

  /** The inputs to restore after a crash. Keys and pedals will have been let go, and a program change is a one-off cue. */
  faders(): [path: string, value: number][] {
    const isFader = (path: string): boolean => !isMomentary(path) && !isMidiClock(path) && !path.endsWith('/program');
    return [...this.controls]
      .filter(([path, { value, replayed }]) => isFader(path) && !Number.isNaN(value) && replayed === undefined)
      .map(([path, { value }]) => [path, value]);
  }

  /** Whether a musician gave an input its present value, and not a replayed take. */
  isLive(path: string): boolean {
    const control = this.controls.get(path);
    return control !== undefined && !Number.isNaN(control.value) && control.value !== control.replayed;
  }

  /** Handles a source's sample if it is an input, and returns whether it was. */
  handle(sample: Sample, name: string, source: Source): boolean {
    if (sample.cut && source.poll) this.releaseKeysOnLoop(sample, source);
    if (!isInput(sample)) return false;
    this.receive(sample, name, source);
    return true;
  }

  /** Called between frames. It repeats the inputs into the recording, and clears those whose source has gone. */
  refresh(now: Seconds): void {
    const { recorder } = this.show;
    if (now - this.repeatedAt < REPEAT_INTERVAL && recorder === this.lastRecorder) return;
    this.repeatedAt = now;
    this.lastRecorder = recorder;
    for (const [path, control] of this.controls) {
      if (Number.isNaN(control.value) || isMidiClock(path) || isKeyUp(path, control.value)) continue;
      if (this.hasExpired(path, control, now)) this.clear(path, control, now);
      else recorder?.push(inputSample(path, this.nextTime(control, now), control.value, 'held'));
    }
  }

  /** A replay marks the first sample of each id in a pass, so an id that is marked twice means that it has looped. */
  private releaseKeysOnLoop({ sensor, time }: Sample, source: Source): void {
    const ids = this.idsInPass.get(source) ?? new Set();
    if (ids.has(sensor)) {
      ids.clear();
      for (const [path, control] of this.controls)
        if (control.from?.source === source && Math.abs(control.value) > 0 && isMomentary(path))
          this.clear(path, control, time);
    }
    this.idsInPass.set(source, ids.add(sensor));
  }

  private receive(sample: Sample, name: string, source: Source): void {
    const { type } = this.show.config.sources[name];
    if (!TRUSTED_SOURCES.includes(type)) return;
    const { path, value, isHeld } = readInput(sample);
    const known = this.controls.get(path);
    const from = { name, source, receivedAt: this.show.now() };
    if (isHeld) this.repeatingSources.add(source);
    // Someone who rehearses with a take may have moved this fader since, and a mere repeat must not undo that.
    if (isHeld && known?.replayed === value) known.from &&= from;
    else this.send(path, sample.time, value, from, isHeld);
    const control = this.controls.get(path);
    if (control && type === 'replay') control.replayed = value;
  }

  /** A key must not stay down after its source has been removed, or its take has ended or jumped. */
  private hasExpired(path: string, { from }: Control, now: Seconds): boolean {
    if (!from) return false;
    const { sources, config, speed } = this.show;
    const settings = config.sources[from.name];
    if (sources.get(from.name) !== from.source) return from.source.poll !== undefined || isMomentary(path);
    if (settings.type !== 'replay') return false;
    const isOverdue = now - from.receivedAt > (REPLAY_TIMEOUT * speed) / settings.speed;
    return isOverdue && (from.source.due === Infinity || this.repeatingSources.has(from.source));
  }

  private clear(path: string, control: Control, time: Seconds): void {
    control.replayed = undefined;
    this.send(path, time, Number.NaN);
  }

  private send(path: string, time: Seconds, value: number, from?: Control['from'], isHeld = false): void {
    const control = this.controls.get(path) ?? { value, time: -Infinity };
    if (!this.controls.has(path) && this.controls.size >= MAX_INPUTS) {
      if (!this.hasWarnedOfLimit)
        this.log.warn(`There are ${MAX_INPUTS} inputs already, so ${path} and other new ones are left out.`);
      this.hasWarnedOfLimit = true;
      return;
    }
    this.controls.set(path, Object.assign(control, { value, from }));
    const sample = inputSample(path, this.nextTime(control, time), value, isHeld ? 'held' : 'input');
    this.show.engine.push(sample);
    this.show.recorder?.push(sample);
  }

  private nextTime(control: Control, time: Seconds): Seconds {
    control.time = Math.max(time, control.time + 3 * INSTANT);
    return control.time;
  }
}
