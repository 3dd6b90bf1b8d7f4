import { closest, type Hertz, median, type Range, type Seconds } from '../../base/units.ts';
import { epochUnitOf, TIME_UNITS } from '../formats/units.ts';

/** The range spans less than the factor of 1000 between two units. Steps of 1 or 1000 stay ambiguous: 1 Hz or 1 kHz. */
const USUAL_RATES: Range = [4, 900];
/** A stated unit that gives a rate outside this range causes a warning. */
const POSSIBLE_RATES: Range = [1.5, 50_000];
/** Phones only roughly keep to the requested rate. */
const RATE_TOLERANCE = 1.3;

const within = (value: number, [low, high]: Range): boolean => value >= low && value <= high;
const agree = (a: Hertz, b: Hertz): boolean => within(a / b, [1 / RATE_TOLERANCE, RATE_TOLERANCE]);

/**
 * Infers the length of a time column's unit in seconds, from its first value and typical step. Returns undefined if no
 * unit gives a plausible rate.
 * @param ticks The units that the maker is known to use.
 */
export function inferTimeUnit(
  first: number,
  step: number,
  rate?: Hertz,
  ticks?: readonly number[],
): number | undefined {
  const choices = ticks ?? Object.values(TIME_UNITS);
  const matching = rate && choices.find((tick) => agree(1 / (step * tick), rate));
  if (matching) return matching;
  if (ticks) return closest(1 / (step * (rate ?? 100)), ticks);
  // A phone's uptime can be as large as Unix time in a coarser unit, so the step must be plausible too.
  const dated = epochUnitOf(first);
  if (dated && !(step * dated > 60)) return dated;
  // The column counts samples.
  if (rate && step === 1) return 1 / rate;
  return step >= 1 ? choices.find((tick) => within(1 / (step * tick), USUAL_RATES)) : TIME_UNITS.s;
}

/** Returns a warning if the rate that the times give is implausible. */
export function rateWarning(found: Hertz, stated: Hertz | undefined): string | undefined {
  const gives = `gives ${Number(found.toPrecision(3))} samples a second`;
  if (stated && !agree(found, stated)) return `${gives}, where ${stated} are stated`;
  return within(found, POSSIBLE_RATES) ? undefined : `${gives}, which is no usual rate for movement`;
}

/** Compares a live sender's clock with the host's for about the first second, to detect a wrong time unit. */
export class RateCheck {
  /** The factor that converts the sender's times to seconds. */
  factor = 1;
  private steps: number[] | undefined = [];
  private last = Number.NaN;
  private since: Seconds = Number.NaN;

  /** Returns a message for the user when the factor changes. */
  hear(time: number, arrival: Seconds): string | undefined {
    const { steps } = this;
    if (!steps || time === this.last) return undefined;
    if (Number.isNaN(this.last)) this.since = arrival;
    else steps.push(time - this.last);
    this.last = time;
    const elapsed = arrival - this.since;
    if (steps.length < 10 || (elapsed < 1 && steps.length < 5000)) return undefined;
    this.steps = undefined;
    const speed = (median(steps) * steps.length) / elapsed;
    this.factor = [1e-3, 1e-6, 1e-9, 1e3, 1e6].find((factor) => within(speed * factor, [1 / 2, 2])) ?? 1;
    if (this.factor === 1) return undefined;
    const how = this.factor < 1 ? `${Math.round(1 / this.factor)} times too fast` : `${this.factor} times too slowly`;
    return `its clock runs ${how}, and is corrected. Send seconds, or set the "timeUnit" of a described sender.`;
  }
}
