// Reads what an app writes about a recording in the files beside it.
import { join, resolve } from 'node:path';
import type { Seconds } from '../../base/units.ts';
import { hasAppleSign } from '../formats/json/senders.ts';
import { NumberReader, splitCells } from '../formats/text/cells.ts';
import { linesIn } from '../formats/text/lines.ts';
import type { FileOptions } from './file.ts';
import { type FileRef, headOf, nameOf } from './file-ref.ts';

/** The names that each kind of metadata has in a folder, and as a workbook's sheet. */
const SENSOR_LOGGER = ['Metadata.csv'];
const PHYPHOX_TIME = ['meta/time.csv', 'Metadata Time.csv'];
const PHYPHOX_DEVICE = ['meta/device.csv', 'Metadata Device.csv'];

export interface Metadata extends Pick<FileOptions, 'accelSign' | 'metadata'> {
  /** The Unix time at which the recording's times are 0. */
  start: Seconds;
}

/** @param members The files of the folder, zip or workbook. Without them, the folder on disk is looked in. */
export async function readMetadata(folder: string, members?: FileRef[]): Promise<Metadata> {
  const rowsIn = async (names: string[]): Promise<string[][]> => {
    const paths = names.map((name) => resolve(join(folder, name)));
    const file = members ? members.find((each) => paths.includes(resolve(nameOf(each)))) : paths[0];
    const lines = file ? linesIn(await headOf(file).catch(() => Buffer.alloc(0))) : [];
    return lines.map((line) => splitCells(line, lines[0].match(/[,;\t]/)?.[0] ?? ','));
  };
  const [keys = [], values = []] = await rowsIn(SENSOR_LOGGER);
  const [platform, standardisation] = ['platform', 'standardisation'].map((key) => values[keys.indexOf(key)]);
  const started = (await rowsIn(PHYPHOX_TIME)).find(([event]) => event === 'START');
  const pairs = [
    ...keys.map((key, i) => [key, values[i]]),
    ...(await rowsIn(PHYPHOX_DEVICE)),
    ...(started ? [['experiment time', started[1]]] : []),
  ];
  return {
    start: new NumberReader().read(started?.[2] ?? '') || 0,
    accelSign: platform ? (hasAppleSign(platform, standardisation?.toLowerCase()) ? 'ios' : 'android') : undefined,
    metadata: pairs.map(([key, value]) => `${key}: ${value}`).join('\n'),
  };
}
