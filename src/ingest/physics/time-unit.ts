import { closest, type Hertz, median, type Range, type Seconds } from '../../base/units.ts';
import { epochUnitOf, TIME_UNITS } from '../formats/units.ts';

/** Narrower than the thousand between two units. Steps of 1 or 1000 stay open: they may be 1 Hz or 1 kHz. */
const USUAL_RATES: Range = [4, 900];
/** What a unit that is stated may lead to without a warning. */
const POSSIBLE_RATES: Range = [1.5, 50_000];
/** Phones keep to the rate that they were asked for only roughly. */
const SLACK = 1.3;

const within = (value: number, [low, high]: Range): boolean => value >= low && value <= high;
const agree = (a: Hertz, b: Hertz): boolean => within(a / b, [1 / SLACK, SLACK]);

/**
 * The seconds in one tick of a clock, from its first reading and its usual step. Nothing if no rate tells.
 * @param ticks What its maker's clocks count in.
 */
export function tickOf(first: number, step: number, rate?: Hertz, ticks?: readonly number[]): number | undefined {
  const choices = ticks ?? Object.values(TIME_UNITS);
  const matching = rate && choices.find((tick) => agree(1 / (step * tick), rate));
  if (matching) return matching;
  if (ticks) return closest(1 / (step * (rate ?? 100)), ticks);
  // The time since a phone was switched on can be as large as a date in a coarser unit.
  const dated = epochUnitOf(first);
  if (dated && !(step * dated > 60)) return dated;
  // It counts the samples.
  if (rate && step === 1) return 1 / rate;
  return step >= 1 ? choices.find((tick) => within(1 / (step * tick), USUAL_RATES)) : TIME_UNITS.s;
}

/** What is wrong with the rate that a clock gives, if anything. */
export function doubtOfRate(found: Hertz, stated: Hertz | undefined): string | undefined {
  const gives = `gives ${Number(found.toPrecision(3))} samples a second`;
  if (stated && !agree(found, stated)) return `${gives}, where ${stated} are stated`;
  return within(found, POSSIBLE_RATES) ? undefined : `${gives}, which is no usual rate for movement`;
}

/** Holds a live sender's clock against the host's, for its first second or so: a second of it should last a second. */
export class RateCheck {
  /** What its times must be multiplied by. */
  factor = 1;
  private steps: number[] | undefined = [];
  private last = Number.NaN;
  private since: Seconds = Number.NaN;

  /** Returns what to tell the user, when the factor changes. */
  hear(time: number, arrival: Seconds): string | undefined {
    const { steps } = this;
    if (!steps || time === this.last) return undefined;
    if (Number.isNaN(this.last)) this.since = arrival;
    else steps.push(time - this.last);
    this.last = time;
    const elapsed = arrival - this.since;
    if (steps.length < 10 || (elapsed < 1 && steps.length < 5000)) return undefined;
    this.steps = undefined;
    const pace = (median(steps) * steps.length) / elapsed;
    this.factor = [1e-3, 1e-6, 1e-9, 1e3, 1e6].find((factor) => within(pace * factor, [1 / 2, 2])) ?? 1;
    if (this.factor === 1) return undefined;
    const how = this.factor < 1 ? `${Math.round(1 / this.factor)} times too fast` : `${this.factor} times too slowly`;
    return `its clock runs ${how}, and is corrected. Send seconds, or set the "timeUnit" of a described sender.`;
  }
}
