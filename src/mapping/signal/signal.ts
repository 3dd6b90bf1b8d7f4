import { clamp, type Range, type Seconds, type Slot, smoothing } from '../../base/units.ts';
import type { Feature } from '../../features/core/layout.ts';
import { type Names, safeName } from '../../features/core/paths.ts';
import type { MappingContext } from '../context.ts';
import { pitchClassesOf, pitchOf, snapToScale } from '../pitch.ts';
import { CIRCLE, isCircular, nearAngle, unwrapAngles } from './angle.ts';
import { FreezableRange } from './auto-range.ts';
import { applyCurve, stepped } from './curve.ts';
import {
  combine,
  combinedRange,
  featuresFor,
  isTextPlaceholder,
  ofDancers,
  onlineSlotsOf,
  placeholderIn,
} from './operands.ts';
import { itemsOf, type SignalConfig } from './schema.ts';

const UNIT: Range = [0, 1];
/** The range of `{index}`, chosen so that it maps unchanged to a MIDI channel. */
const INDEX: Range = [1, 16];

/** What a signal knows of the instance that it belongs to. */
export interface Scope {
  context: MappingContext;
  names: Names;
  /** The mapping's frozen automatic ranges. */
  frozen: Map<string, Range>;
  /** Whether its mapping has been told to stop learning. */
  isFrozen(): boolean;
}

/** Features, scaled and shaped. NaN stands for absent, and is never sent. */
export class Signal {
  /** In the feature's own unit, once it has been smoothed. Thresholds are compared with this. */
  input = Number.NaN;
  value = Number.NaN;
  /** The current text, if the feature is a name instead of a number. */
  name: string | null = null;
  features: Feature[] = [];
  /** Whether its input goes round a circle, so that 179 and -179 are neighbours. */
  isAngle = false;
  private readsAngles = false;
  private operands: (Feature | Signal)[] = [];
  private readings = new Float64Array(0);
  private onlineSlots: Slot[] = [];
  private defaultRange: Range = UNIT;
  private auto: FreezableRange | undefined;
  isName = false;
  private isLag = false;
  private eventsSeen: number;
  private readonly nested: (Signal | undefined)[];
  private readonly placeholder: string | undefined;
  private readonly out: Range | undefined;
  private readonly table: Map<string, number> | undefined;
  private readonly pitchClasses: number[] | undefined;

  /** @param target The range of the parameter that it drives. Without this or any shaping, the value is not scaled. */
  constructor(
    private readonly config: SignalConfig,
    private readonly scope: Scope,
    target?: Range,
  ) {
    const { from, lookup, out, scale } = config;
    this.nested = itemsOf(config).map((item) => (typeof item === 'string' ? undefined : new Signal(item, scope)));
    this.placeholder = typeof from === 'string' ? placeholderIn(from) : undefined;
    this.table =
      lookup &&
      new Map(Object.entries(lookup).map(([key, given]) => [key === '*' ? key : safeName(key), pitchOf(given)]));
    this.pitchClasses = scale === undefined || scale === 'key' || scale === 'chord' ? undefined : pitchClassesOf(scale);
    const isShaped = (config.in ?? config.curve ?? config.steps) !== undefined;
    if (out) this.out = [pitchOf(out[0]), pitchOf(out[1])];
    else if (isShaped) this.out = target ?? UNIT;
    else if (!lookup && !this.placeholder) this.out = target;
    this.eventsSeen = scope.context.eventCount;
  }

  get inputRange(): Range {
    return Array.isArray(this.config.in) ? this.config.in : (this.auto?.range ?? this.defaultRange);
  }

  /** Whether it has a value only when something happens. With a fall, it is an envelope instead. */
  get isEvent(): boolean {
    const { features, config } = this;
    return features.length > 0 && features.every(({ kind }) => kind === 'event') && !config.fallMs;
  }

  /** How often lags have been estimated, or 0 for other features. In unison a new estimate has the same value. */
  get lagUpdateCount(): number {
    return this.isLag ? this.scope.context.lagSteps : 0;
  }

  /** False once all of its sensors are offline. Their values then rest at 0, which must not hold a note. */
  get isLive(): boolean {
    const { onlineSlots } = this;
    for (let i = 0; i < onlineSlots.length; i++) if (this.scope.context.values[onlineSlots[i]] === 1) return true;
    return onlineSlots.length === 0;
  }

  bind(): void {
    const { config, table } = this;
    const { context, names } = this.scope;
    const { layout } = context;
    for (const signal of this.nested) signal?.bind();
    this.operands = itemsOf(config).flatMap((item, i): (Feature | Signal)[] | Signal =>
      typeof item === 'string' && !this.placeholder
        ? ofDancers(featuresFor(item, names, config.combine !== undefined, layout), config.dancers, names, layout)
        : (this.nested[i] ?? []),
    );
    this.readings = new Float64Array(this.operands.length);
    this.features = this.operands.flatMap((operand) => (operand instanceof Signal ? operand.features : operand));
    this.isName = !table && (this.features[0]?.kind === 'name' || isTextPlaceholder(this.placeholder));
    this.isLag = this.features.some(({ path }) => path.endsWith('/lag') && !path.startsWith('/input/'));
    this.onlineSlots = [...new Set(this.features.flatMap((feature) => onlineSlotsOf(feature, context.layout)))];
    const ranges = this.operands.map((each) => (each instanceof Signal ? (each.out ?? each.defaultRange) : each.range));
    this.readsAngles =
      config.combine !== 'product' &&
      this.operands.length > 0 &&
      this.operands.every((each) => (each instanceof Signal ? each.isAngle && !each.out : isCircular(each)));
    this.isAngle = this.readsAngles && !table && !config.abs;
    const [low, high] = this.placeholder ? INDEX : this.readsAngles ? CIRCLE : combinedRange(config.combine, ranges);
    if (table) this.defaultRange = [Math.min(...table.values()), Math.max(...table.values())];
    else this.defaultRange = config.abs ? [0, Math.max(Math.abs(low), Math.abs(high))] : [low, high];
    if (config.in !== 'auto' || this.features.length === 0) return;
    // The range is keyed by what is measured, so that it survives other edits to the mapping and changes of cast.
    const { from, abs, riseMs, fallMs, deadZone, absent, lookup } = config;
    const instanceNames = { ...names, index: undefined };
    const measured = JSON.stringify([
      from,
      config.combine,
      abs,
      riseMs,
      fallMs,
      deadZone,
      absent,
      lookup,
      instanceNames,
      ...(config.dancers ?? []),
    ]);
    this.auto = new FreezableRange(
      context.rangeFor(measured, this.defaultRange),
      measured,
      this.scope.frozen,
      this.isFrozen,
    );
  }

  private get isFrozen(): boolean {
    return this.config.frozen === true || this.scope.isFrozen();
  }

  /** @param step The time since the last update: 0 between frames. */
  update(step: Seconds): void {
    const { operands, readings, config } = this;
    const { context, names } = this.scope;
    this.name = null;
    this.auto?.freeze(this.isFrozen);
    for (let i = 0; i < operands.length; i++) readings[i] = this.read(operands[i], step);
    this.eventsSeen = context.eventCount;
    if (this.placeholder) {
      this.name = names[this.placeholder] ?? null;
      this.setInput(Number(this.name ?? Number.NaN), step);
    } else this.setInput(config.combine ? this.combined(config.combine) : (readings[0] ?? Number.NaN), step);
    if (step > 0 && !this.isLearningEvents) this.learn(step);
    this.updateValue();
  }

  /** Whether an angle has wrapped around by less than the margin, past +180 (end 1) or past -180 (end -1). */
  hasJustWrapped(end: 1 | -1, margin: number): boolean {
    return this.isAngle && Math.abs(this.input) <= CIRCLE[1] && end * this.input < CIRCLE[0] + margin;
  }

  /** Takes the value of an event that has just happened on any of its features. */
  setEventValue(value: number): void {
    this.setInput(value, Infinity);
    this.learn(Infinity);
    this.updateValue();
  }

  private get isLearningEvents(): boolean {
    return this.auto !== undefined && this.isEvent;
  }

  private get middle(): number {
    const range = this.inputRange;
    return (range[0] + range[1]) / 2;
  }

  /** The input for comparing with the range. An angle is shifted by whole turns to lie nearest to the range. */
  private get unwrappedInput(): number {
    return this.isAngle ? nearAngle(this.input, this.middle) : this.input;
  }

  private combined(how: NonNullable<SignalConfig['combine']>): number {
    if (!this.readsAngles) return combine(how, this.readings);
    // Only the mean unwraps angles. The minimum and maximum use the numbers that users see.
    if (how === 'mean') unwrapAngles(this.readings);
    return nearAngle(combine(how, this.readings), 0);
  }

  private read(operand: Feature | Signal, step: Seconds): number {
    if (operand instanceof Signal) {
      operand.update(step);
      return operand.value;
    }
    const { context } = this.scope;
    if (operand.kind === 'event')
      return this.config.fallMs && context.eventNumbers[operand.slot] <= this.eventsSeen
        ? 0
        : context.events[operand.slot];
    const value = context.values[operand.slot];
    if (operand.kind === 'name') this.name = context.layout.labels[value] ?? null;
    return value;
  }

  private setInput(reading: number, step: Seconds): void {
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
    // If the range crosses 180 degrees, as [150, 210] does, thresholds use the numbers of that range.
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
    if (this.auto && !this.isFrozen && this.isLive)
      this.auto.shared.learn(this.unwrappedInput, this.scope.context.time, step);
  }

  private updateValue(): void {
    const { input, out, pitchClasses, inputRange: range, config } = this;
    this.value = input;
    if (out) {
      let fraction = applyCurve(
        clamp((this.unwrappedInput - range[0]) / (range[1] - range[0] || 1), 0, 1),
        config.curve,
      );
      if (config.steps) fraction = stepped(fraction, config.steps);
      this.value = out[0] * (1 - fraction) + out[1] * fraction;
    }
    if (pitchClasses) this.value = snapToScale(this.value, pitchClasses);
    else if (config.scale === 'key' || config.scale === 'chord')
      this.value = snapToScale(this.value, this.scope.context.harmony[config.scale].pitchClasses);
  }
}
