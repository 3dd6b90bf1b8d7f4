import type { Hertz } from '../../../base/units.ts';

export const G_PER_COUNT = new Map([2, 4, 8].map((range) => [range, range / 32768]));
export const DPS_PER_COUNT = new Map([
  [250, 0.00875],
  [500, 0.0175],
  [2000, 0.07],
]);

/** Packets do not carry the ranges or the name. They come from the `settings` reply, if the stream has one. */
export interface Settings {
  name?: string;
  rate?: Hertz;
  gPerCount: number;
  dpsPerCount: number;
}

export const FACTORY_SETTINGS: Settings = { gPerCount: 1 / 4096, dpsPerCount: 0.07 };

/** Returns the settings updated from lines of the reply. The lines may have been saved by a spreadsheet. */
export function readSettings(text: string, settings: Settings): Settings {
  const plain = text.replaceAll('"', '').replace(/[;\t]/g, ',');
  const range = (sensor: string): number =>
    Number(plain.match(new RegExp(`^${sensor}: *\\d+, *\\d+, *(\\d+)`, 'm'))?.[1]);
  return {
    // Every device leaves the factory with ID 65535, so only the name identifies it.
    name: plain.match(/^NAME: *([^,\r\n]+)/m)?.[1].trim() ?? settings.name,
    rate: Number(plain.match(/^RATEX: *(\d{1,4})\b/m)?.[1]) || settings.rate,
    gPerCount: G_PER_COUNT.get(range('ACCEL')) ?? settings.gPerCount,
    dpsPerCount: DPS_PER_COUNT.get(range('GYRO')) ?? settings.dpsPerCount,
  };
}
