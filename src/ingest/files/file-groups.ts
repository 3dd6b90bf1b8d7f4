import { basename, dirname, relative, resolve } from 'node:path';
import { SILENT, UserError } from '../../base/problem.ts';
import type { ReadSummary } from '../formats/format.ts';
import { groupBy } from '../formats/observed-rows.ts';
import { detectFormat } from '../formats/registry.ts';
import { isOtherTable } from '../formats/table/table.ts';
import { preferenceOf, vectorIn } from '../formats/table/vectors.ts';
import { ONLY_GRAVITY, PhysicalCheck } from '../physics/check.ts';
import { warnOnce } from '../reader.ts';
import type { Sample } from '../sample.ts';
import { Tally } from '../tally.ts';
import { type Contents, contentsOf } from './archive.ts';
import { describeFile } from './describe.ts';
import { type FileOptions, readFile, stemOf } from './file.ts';
import { type FileRef, headOf, nameOf } from './file-ref.ts';
import { joinStreams, SampleCursor } from './join.ts';
import { type Metadata, readMetadata } from './metadata.ts';
import { sheetsOf, WORKBOOK_NAME } from './workbook.ts';

/**
 * Matches the kind of sensor in a file name: `Linear Acceleration`, `GyroscopeUncalibrated`, or MetaMotion's
 * `_Accelerometer_100.000Hz_1.5.0`.
 */
const KIND_IN_NAME =
  /(?<![a-z])((linear|total|raw|user|free|earth|high[ _\t-]?g)[ _\t-]?)?(accel(erometer|eration)?|acc|gyro(scope)?|gyr|gravity|magnetometer|inertial|^(sensors|linear|earth)$)([ _\t-]?(un)?calibrated)?(?![a-z])(_[\d.]+hz.*)?/i;
/** Files that an app exports beside the motion data, and that may also have x, y and z columns. */
const OTHER_FILE = /magnet|orientation|compass|quaternion|location|metadata|euler|rotation ?(matrix|vector)/i;

/** One stream of a take: a single file, or all the files of one device. */
export interface FileGroup {
  name: string;
  read(options: FileOptions): AsyncGenerator<Sample[]>;
}

/** The files of one device, and the metadata found in its folder. */
interface Device extends Partial<Metadata> {
  files: FileRef[];
  folder: string;
  name: string;
  /** The files in the folder that hold no motion data. */
  others?: string[];
}

/**
 * Opens the best file for each vector of a device. Files with no motion data, or with a vector that is already covered,
 * are left out.
 */
async function openParts(
  { files, name, metadata }: Device,
  options: FileOptions,
  cursors: Map<string, SampleCursor>,
): Promise<ReadSummary> {
  const summary: ReadSummary = {};
  const leftOut: string[] = [];
  const failures: UserError[] = [];
  const rank = (file: FileRef): number => 2 * preferenceOf(stemOf(file)) + Number(vectorIn(stemOf(file)) === 'accel');
  for (const file of files.toSorted((a, b) => rank(b) - rank(a))) {
    const kind = vectorIn(stemOf(file));
    const hasAccel = cursors.has('accel') || (cursors.has('linear') && cursors.has('gravity'));
    const isNeeded =
      kind === 'gyro' ? !cursors.has('gyro') : files.length === 1 || (kind !== 'magnetic' && !(kind && hasAccel));
    let own: ReadSummary = {};
    const tally = cursors.size === 0 ? options.tally : new Tally();
    const cursor = new SampleCursor(readFile(file, { ...options, tally, metadata }, name, (made) => (own = made)));
    const first = isNeeded
      ? await cursor
          .first()
          .catch((error) => void (error instanceof UserError ? failures.push(error) : Promise.reject(error)))
      : undefined;
    const part = first && (Number.isNaN(first.values[0]) ? 'gyro' : (first.part ?? 'accel'));
    if (part && !cursors.has(part)) {
      if (cursors.size === 0) Object.assign(summary, own);
      cursors.set(part, cursor);
      leftOut.push(...(own.leftOut ?? []));
    } else {
      await cursor.close();
      leftOut.push(basename(nameOf(file)));
    }
  }
  if (cursors.size === 0) throw failures[0] ?? new UserError(`${nameOf(files[0])} holds no acceleration or rotation.`);
  for (const { message } of failures) options.log?.warn(`${message} It is left out.`);
  return { ...summary, leftOut: [...new Set(leftOut)] };
}

/**
 * Reads one device's files as one stream. Units are checked after joining, since the gyroscope's check needs the
 * acceleration.
 */
async function* readDevice(device: Device, label: string, options: FileOptions): AsyncGenerator<Sample[]> {
  const { log = SILENT, accelSign = device.accelSign } = options;
  const cursors = new Map<string, SampleCursor>();
  const check = new PhysicalCheck(
    { ...options, accelSign },
    warnOnce((message) => log.warn(`${label}: ${message}`)),
  );
  const checked = (samples: Sample[]): Sample[][] => {
    if (check.refusal) throw new UserError(`${label}: ${check.refusal}`);
    return samples.length > 0 ? [samples] : [];
  };
  try {
    const summary = await openParts(device, options, cursors);
    const [lead] = ['accel', 'linear', 'gyro', 'gravity'].flatMap((part) => cursors.get(part) ?? []);
    const gravity = lead === cursors.get('linear') ? cursors.get('gravity') : undefined;
    const gyro = lead === cursors.get('gyro') ? undefined : cursors.get('gyro');
    for await (const batch of joinStreams(lead, gravity, gyro, device.start ?? 0, options))
      yield* checked(check.push(batch, false));
    yield* checked(check.end());
    if (check.hasOnlyGravity) log.warn(`${label}: ${ONLY_GRAVITY}`);
    summary.leftOut?.push(...(device.others ?? []));
    if (options.describes) log.info(describeFile(label, summary, check.unitChecks.values(), !!accelSign));
  } finally {
    for (const cursor of cursors.values()) await cursor.close();
  }
}

/** Files whose names differ only in the kind of sensor belong to one device. */
function devicesIn(files: FileRef[]): Device[] {
  // Marks the word boundary in a name such as `WatchAccelerometer` with a tab.
  const withWordBreaks = (file: FileRef): string => stemOf(file).replace(/(?<=[a-z]|HighG)(?=[A-Z][a-z]|GA)/g, '\t');
  const rest = (file: FileRef): string =>
    withWordBreaks(file)
      .replace(KIND_IN_NAME, '')
      .replace(/\t|^[\s_.-]+|[\s_.-]+$/g, '');
  const byDevice = groupBy(files, (file) =>
    KIND_IN_NAME.test(withWordBreaks(file)) ? resolve(dirname(nameOf(file)), `${rest(file)}_`) : Symbol(),
  );
  return [...byDevice.values()].map((group) => {
    const folder = dirname(nameOf(group[0]));
    // MetaMotion puts the date and the device's address after its name.
    const name = rest(group[0]).replace(/_\d{4}-\d\d-\d\dT[\d.]+_/, '_');
    return { files: group, folder, name: name && name !== 'Raw Data' ? name : stemOf(basename(resolve(folder))) };
  });
}

async function isRecording(member: FileRef, { format, columns }: FileOptions): Promise<boolean> {
  if (OTHER_FILE.test(stemOf(member))) return false;
  if (format ?? columns) return true;
  const head = await headOf(member);
  const found = detectFormat(head);
  return found !== undefined && !(found === 'table' && isOtherTable(head, stemOf(member)));
}

async function groupsIn(
  container: FileRef,
  { members, isWorkbook }: Contents,
  options: FileOptions,
): Promise<FileGroup[]> {
  const { log = SILENT } = options;
  const readable: FileRef[] = [];
  for (const member of members) if (await isRecording(member, options)) readable.push(member);
  // Workbooks beside other recordings are usually copies or notes, so they are read only if there is nothing else.
  const workbooks = members.filter((member) => WORKBOOK_NAME.test(nameOf(member)));
  if (readable.length === 0 && workbooks.length > 0) return groupsInWorkbooks(workbooks, options);
  if (readable.length === 0)
    throw new UserError(
      `${nameOf(container)} holds no recording in a known format. ${isWorkbook ? 'Save the sheet with the movement as CSV, and give that' : 'Name one of its files'} to learn why.`,
    );
  const devices = devicesIn(readable);
  if (isWorkbook && devices.length === 1) devices[0].name = stemOf(container);
  const hasParts = ({ files }: Device): boolean => files.length > 1;
  const others = members
    .filter((member) => !readable.includes(member))
    .map((member) => relative(nameOf(container), nameOf(member)));
  const groups: FileGroup[] = [];
  for (const device of devices) {
    const { files, folder, name } = device;
    const whole = { ...device, ...(await readMetadata(folder, members)), others: groups.length === 0 ? others : [] };
    const label = hasParts(device) || whole.start ? folder : nameOf(files[0]);
    if (/^(wrist ?motion|headphone|watch$)/i.test(name) && devices.some((other) => other !== device && hasParts(other)))
      log.warn(`${nameOf(files[0])} is from another device, and is left out. Name it by itself to read it.`);
    else groups.push({ name: label, read: (each) => readDevice(whole, label, each) });
  }
  return groups;
}

async function groupsInWorkbooks(workbooks: FileRef[], options: FileOptions): Promise<FileGroup[]> {
  const groups: FileGroup[] = [];
  for (const workbook of workbooks)
    groups.push(...(await groupsIn(workbook, { members: await sheetsOf(workbook), isWorkbook: true }, options)));
  return groups;
}

/** A workbook with one sheet is read like a CSV file of the same name, unless the sheet's name says what it holds. */
function loneSheetOf(workbook: FileRef, { members: [sheet, other], isWorkbook }: Contents): FileRef | undefined {
  const isLone = isWorkbook && typeof sheet === 'object' && !other && !vectorIn(stemOf(sheet));
  return isLone ? { ...sheet, name: nameOf(workbook) } : undefined;
}

/** Expands folders, zips and workbooks, and groups the files by device. */
export async function groupFiles(refs: readonly FileRef[], options: FileOptions): Promise<FileGroup[]> {
  const groups: FileGroup[] = [];
  const loose: FileRef[] = [];
  for (const ref of refs) {
    const contents = await contentsOf(ref);
    const sheet = contents && loneSheetOf(ref, contents);
    if (contents && !sheet) groups.push(...(await groupsIn(ref, contents, options)));
    else loose.push(sheet ?? ref);
  }
  const looseGroups: FileGroup[] = [];
  for (const device of devicesIn(loose)) {
    const [file] = device.files;
    const name = nameOf(file);
    // Only a file that is named after a sensor is taken to belong with the metadata beside it.
    const isExported =
      typeof file === 'string' && /^(acc|linear|gravity|gyro|wristmotion|headphone)/i.test(stemOf(file));
    const { accelSign, metadata }: Partial<Metadata> = isExported ? await readMetadata(device.folder) : {};
    const read: FileGroup['read'] = (each) =>
      device.files.length > 1
        ? readDevice({ ...device, accelSign, metadata }, name, each)
        : readFile(file, { ...each, metadata, accelSign: each.accelSign ?? accelSign });
    looseGroups.push({ name, read });
  }
  return [...looseGroups, ...groups];
}
