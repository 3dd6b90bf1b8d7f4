import { clamp, type Range, type Seconds, type Slot, smoothing } from '../../base/units.ts';
import type { Feature } from '../../features/core/layout.ts';
import { type Names, safeName } from '../../features/core/paths.ts';
import type { MappingContext } from '../context.ts';
import { classesOf, pitchOf, snap } from '../pitch.ts';
import { CIRCLE, gather, nearAngle, wraps } from './angle.ts';
import { OwnRange } from './auto-range.ts';
import { bend, stepped } from './curve.ts';
import { combine, combinedRange, featuresFor, isOwnText, ownNameIn, witnessesOf } from './operands.ts';
import { itemsOf, type SignalConfig } from './schema.ts';

const UNIT: Range = [0, 1];
/** `{index}` passes as it is into a channel. */
const INDEX: Range = [1, 16];

/** What a signal knows of the instance that it belongs to. */
export interface Scope {
  stage: MappingContext;
  names: Names;
  /** The ranges that its mapping holds still. */
  frozen: Map<string, Range>;
  /** Whether its mapping has been told to stop learning. */
  isFrozen(): boolean;
}

/** Features, scaled and shaped. NaN stands for absent, and is never sent. */
export class Signal {
  /** In the feature's own unit, once it has been smoothed. Thresholds are compared with this. */
  input = Number.NaN;
  value = Number.NaN;
  /** Of a feature that is a name. */
  name: string | null = null;
  features: Feature[] = [];
  /** Whether its input goes round a circle, so that 179 and -179 are neighbours. */
  isAngle = false;
  private readsAngles = false;
  private operands: (Feature | Signal)[] = [];
  private readings = new Float64Array(0);
  private witnesses: Slot[] = [];
  private usual: Range = UNIT;
  private auto: OwnRange | undefined;
  isName = false;
  private isLag = false;
  private eventsSeen: number;
  private readonly nested: (Signal | undefined)[];
  private readonly ownName: string | undefined;
  private readonly out: Range | undefined;
  private readonly table: Map<string, number> | undefined;
  private readonly classes: number[] | undefined;

  /** @param target The range of what it drives. With none, and nothing that needs one, the value passes as it is. */
  constructor(
    private readonly config: SignalConfig,
    private readonly scope: Scope,
    target?: Range,
  ) {
    const { from, lookup, out, scale } = config;
    this.nested = itemsOf(config).map((item) => (typeof item === 'string' ? undefined : new Signal(item, scope)));
    this.ownName = typeof from === 'string' ? ownNameIn(from) : undefined;
    this.table =
      lookup &&
      new Map(Object.entries(lookup).map(([key, given]) => [key === '*' ? key : safeName(key), pitchOf(given)]));
    this.classes = scale === undefined ? undefined : classesOf(scale);
    const isShaped = (config.in ?? config.curve ?? config.steps) !== undefined;
    if (out) this.out = [pitchOf(out[0]), pitchOf(out[1])];
    else if (isShaped) this.out = target ?? UNIT;
    else if (!lookup && !this.ownName) this.out = target;
    this.eventsSeen = scope.stage.eventCount;
  }

  get inputRange(): Range {
    return Array.isArray(this.config.in) ? this.config.in : (this.auto?.range ?? this.usual);
  }

  /** Whether it has a value only when something happens. With a fall, it is an envelope instead. */
  get isEvent(): boolean {
    const { features, config } = this;
    return features.length > 0 && features.every(({ kind }) => kind === 'event') && !config.fallMs;
  }

  /** For a lag, the number of the step that estimated it: in perfect unison each update has the same value. */
  get estimate(): number {
    return this.isLag ? this.scope.stage.lagSteps : 0;
  }

  /** False once all of its sensors are offline: their values then rest at 0, which must not hold a note. */
  get isLive(): boolean {
    const { witnesses } = this;
    for (let i = 0; i < witnesses.length; i++) if (this.scope.stage.values[witnesses[i]] === 1) return true;
    return witnesses.length === 0;
  }

  bind(): void {
    const { config, table } = this;
    const { stage, names } = this.scope;
    for (const signal of this.nested) signal?.bind();
    this.operands = itemsOf(config).flatMap((item, i): (Feature | Signal)[] | Signal =>
      typeof item === 'string' && !this.ownName
        ? featuresFor(item, names, config.combine !== undefined, stage.layout)
        : (this.nested[i] ?? []),
    );
    this.readings = new Float64Array(this.operands.length);
    this.features = this.operands.flatMap((operand) => (operand instanceof Signal ? operand.features : operand));
    this.isName = !table && (this.features[0]?.kind === 'name' || isOwnText(this.ownName));
    this.isLag = this.features.some(({ path }) => path.endsWith('/lag') && !path.startsWith('/input/'));
    this.witnesses = [...new Set(this.features.flatMap((feature) => witnessesOf(feature, stage.layout)))];
    const ranges = this.operands.map((each) => (each instanceof Signal ? (each.out ?? each.usual) : each.range));
    this.readsAngles =
      config.combine !== 'product' &&
      this.operands.length > 0 &&
      this.operands.every((each) => (each instanceof Signal ? each.isAngle && !each.out : wraps(each)));
    this.isAngle = this.readsAngles && !table && !config.abs;
    const [low, high] = this.ownName ? INDEX : this.readsAngles ? CIRCLE : combinedRange(config.combine, ranges);
    if (table) this.usual = [Math.min(...table.values()), Math.max(...table.values())];
    else this.usual = config.abs ? [0, Math.max(Math.abs(low), Math.abs(high))] : [low, high];
    if (config.in !== 'auto' || this.features.length === 0) return;
    // Kept by what is measured, so that it outlives edits to the rest of the mapping, and dancers who join.
    const { from, abs, riseMs, fallMs, deadZone, absent, lookup } = config;
    const whose = { ...names, index: undefined };
    const measured = JSON.stringify([from, config.combine, abs, riseMs, fallMs, deadZone, absent, lookup, whose]);
    this.auto = new OwnRange(stage.rangeFor(measured, this.usual), measured, this.scope.frozen, this.isFrozen);
  }

  private get isFrozen(): boolean {
    return this.config.frozen === true || this.scope.isFrozen();
  }

  /** @param step The time since the last update: 0 between frames. */
  update(step: Seconds): void {
    const { operands, readings, config } = this;
    const { stage, names } = this.scope;
    this.name = null;
    this.auto?.freeze(this.isFrozen);
    for (let i = 0; i < operands.length; i++) readings[i] = this.read(operands[i], step);
    this.eventsSeen = stage.eventCount;
    if (this.ownName) {
      this.name = names[this.ownName] ?? null;
      this.take(Number(this.name ?? Number.NaN), step);
    } else this.take(config.combine ? this.combined(config.combine) : (readings[0] ?? Number.NaN), step);
    if (step > 0 && !this.isLearningEvents) this.learn(step);
    this.scale();
  }

  /** Whether an angle has gone over the seam by less than this, from the top of its range (1) or the bottom (-1). */
  isJustOver(end: 1 | -1, slack: number): boolean {
    return this.isAngle && Math.abs(this.input) <= CIRCLE[1] && end * this.input < CIRCLE[0] + slack;
  }

  /** Takes the value of an event that has just happened, whichever of its features that was. */
  strike(value: number): void {
    this.take(value, Infinity);
    this.learn(Infinity);
    this.scale();
  }

  private get isLearningEvents(): boolean {
    return this.auto !== undefined && this.isEvent;
  }

  private get middle(): number {
    const range = this.inputRange;
    return (range[0] + range[1]) / 2;
  }

  /** The input as it is held against the range: an angle outside it is past whichever end is nearer. */
  private get inRange(): number {
    return this.isAngle ? nearAngle(this.input, this.middle) : this.input;
  }

  private combined(how: NonNullable<SignalConfig['combine']>): number {
    if (!this.readsAngles) return combine(how, this.readings);
    // The least and the greatest are those of the numbers as users see them.
    if (how === 'mean') gather(this.readings);
    return nearAngle(combine(how, this.readings), 0);
  }

  private read(operand: Feature | Signal, step: Seconds): number {
    if (operand instanceof Signal) {
      operand.update(step);
      return operand.value;
    }
    const { stage } = this.scope;
    if (operand.kind === 'event')
      return this.config.fallMs && stage.eventNumbers[operand.slot] <= this.eventsSeen ? 0 : stage.events[operand.slot];
    const value = stage.values[operand.slot];
    if (operand.kind === 'name') this.name = stage.layout.labels[value] ?? null;
    return value;
  }

  private take(reading: number, step: Seconds): void {
    const { absent, abs, deadZone = 0, riseMs, fallMs } = this.config;
    let input = this.table ? this.lookUp(this.table, reading) : reading;
    if (!Number.isFinite(input)) input = absent ?? Number.NaN;
    if (abs) input = Math.abs(input);
    if (Math.abs(input) < deadZone) input = 0;
    const change = this.isAngle ? nearAngle(input - this.input, 0) : input - this.input;
    const ms = change > 0 ? riseMs : fallMs;
    if (ms && !Number.isNaN(this.input)) this.input += change * smoothing(step, ms / 1000);
    else this.input = input;
    if (!this.isAngle) return;
    // With a range across the seam, such as [150, 210], thresholds are in the numbers of that range.
    const range = this.inputRange;
    const isAcross = Math.max(Math.abs(range[0]), Math.abs(range[1])) > CIRCLE[1];
    this.input = nearAngle(this.input, isAcross ? this.middle : 0);
  }

  private lookUp(table: Map<string, number>, reading: number): number {
    if (this.name === null && Number.isNaN(reading)) return reading;
    const key = this.name ?? String(reading);
    return table.get(key) ?? table.get(safeName(key)) ?? table.get('*') ?? Number.NaN;
  }

  private learn(step: Seconds): void {
    if (this.auto && !this.isFrozen && this.isLive) this.auto.shared.learn(this.inRange, this.scope.stage.time, step);
  }

  private scale(): void {
    const { input, out, classes, inputRange: range, config } = this;
    this.value = input;
    if (out) {
      let share = bend(clamp((this.inRange - range[0]) / (range[1] - range[0] || 1), 0, 1), config.curve);
      if (config.steps) share = stepped(share, config.steps);
      this.value = out[0] * (1 - share) + out[1] * share;
    }
    if (classes) this.value = snap(this.value, classes);
  }
}
