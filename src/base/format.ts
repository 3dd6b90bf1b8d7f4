// Formats values for display in the dashboard, the report and the terminal.

/** `1:05`, or `1:02:05`. */
export function formatDuration(seconds: number): string {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const twoDigits = (count: number): string => String(count).padStart(2, '0');
  return hours > 0 ? `${hours}:${twoDigits(minutes)}:${twoDigits(rest)}` : `${minutes}:${twoDigits(rest)}`;
}

/** The local time as part of a file's name: `2026-03-14-193005`. */
export function fileTimestamp(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset()).toISOString();
  return `${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(':', '')}`;
}

/** Rounds to three significant digits, but never beyond a whole number. An absent value is a dash. */
export function formatValue(value: number | string | null | undefined): string {
  if (typeof value !== 'number') return value ?? '–';
  if (Math.abs(value) < 1e-6) return '0';
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export const formatCount = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Turns `leftArm` into `left arm`. */
export const formatLimb = (limb: string): string => limb.replace(/(?<=\p{Ll})\p{Lu}/gu, (c) => ` ${c.toLowerCase()}`);

/** Round numbers for the ticks of a chart's axis: at most about `count` of them, from `low` to `high`. */
export function axisTicks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step + 1e-9) - first + 1 || 0;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}
