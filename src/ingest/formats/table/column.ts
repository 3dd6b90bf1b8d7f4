import { type Unit, unitOf } from '../units.ts';

/** A column, as described by its title in the header. */
export interface Column {
  index: number;
  title: string;
  /** The title without its unit. */
  name: string;
  /** The name in lower case, with only its letters and digits. */
  key: string;
  unit: Unit | undefined;
  /** The text in its brackets, whether or not that is a unit. */
  unitText: string | undefined;
}

export const keyOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/**
 * Splits a title into name and unit. Examples: `Gyroscope X (deg/s)`, `x-axis [g]`, `gyro_x_dps`, `acc_x_m_s2`, `gFx`.
 */
export function readColumn(title: string, index: number): Column {
  const short = title.slice(0, 200);
  // A title may have several brackets, as in `Gyro X (IM) [deg/s]`, and its unit need not come last.
  const inner = [...short.matchAll(/(?<=.)(?:\(([^()]*)\)|\[([^[\]]*)\])/g)].findLast((each) =>
    unitOf(each[1] ?? each[2]),
  );
  if (inner) {
    const name = short.slice(0, inner.index) + short.slice(inner.index + inner[0].length);
    const unitText = inner[1] ?? inner[2];
    return { index, title, name, key: keyOf(name), unitText, unit: unitOf(unitText) };
  }
  const [, before, bracketed] = /^(.+?)[([](.*)[)\]]$/.exec(short) ?? [];
  const end = before
    ? undefined
    : [...short.matchAll(/(?<=.)[_ /,](?=[^_ ])/g)].find((each) => unitOf(short.slice(each.index + 1)))?.index;
  const name = before ?? short.slice(0, end);
  const unitText = bracketed || (end ? short.slice(end + 1) : undefined);
  return { index, title, name, key: keyOf(name), unitText, unit: unitText ? unitOf(unitText) : undefined };
}

/** Ranks how likely a column is to hold the sample times. Higher is more likely, and 0 means that it does not. */
export function rankAsTime({ key, unit }: Column): number {
  if (/^epoch?$|unix/.test(key)) return 5;
  if (/^(time|timestamp|t|sampletimefine)$/.test(key)) return 4;
  if (/timestamp|^time|time$|stamp$|^(millis|micros|ms|ts)$/.test(key)) return 3;
  return /elapsed|^(date|seconds|secs?)$/.test(key) || unit?.of === 'time' ? 2 : 0;
}
