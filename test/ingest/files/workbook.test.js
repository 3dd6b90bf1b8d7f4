import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readTake } from '../../../src/ingest/files/take.ts';
import { scratch } from '../../support/scratch.js';
import { each, expectMovement, read, xyz } from '../../support/tables.js';
import { G, RAD } from '../../support/tumbling.js';

const sheet = (header, row) => [header.split(','), ...each((m) => row(m).flat())];
const PLAIN = sheet('time,ax,ay,az,gx,gy,gz', (m) => [m.t, m.a(), m.w()]);

function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer', bookType });
}

async function samplesOf(name, bytes) {
  const samples = [];
  for await (const batch of readTake([scratch().write(name, bytes)])) samples.push(...batch);
  return samples;
}

test.for(['xlsx', 'xls', 'ods'])("phyphox's sheets in an .%s workbook are one sensor", async (type) => {
  const sheets = {
    Accelerometer: sheet(`Time (s),${xyz('Acceleration %')}`, (m) => [m.t, m.a(G)]),
    Gyroscope: sheet(`Time (s),${xyz('Gyroscope %')}`, (m) => [m.t, m.w(RAD)]),
    'Metadata Device': [
      ['property', 'value'],
      ['fileFormat', '1.15'],
    ],
  };
  expectMovement(await samplesOf(`ana.${type}`, workbook(sheets, type)), 'ana');
});

test.for(
  Object.entries({
    'one sheet, under a title': { Sheet1: [['Rehearsal, Tuesday'], [], ...PLAIN], Sheet2: [] },
    'a sheet of notes beside it': { Notes: [['Left wrist']], Data: PLAIN },
    'whole lines in one column': { Sheet1: PLAIN.map((row) => [row.join()]) },
    'times that are formatted as dates': {
      Sheet1: PLAIN.map(([t, ...rest], n) => [n ? { t: 'n', v: 45000.5 + t / 86400, z: 'mm:ss.0' } : t, ...rest]),
    },
  }),
)('a workbook with %s is named after its file', async ([, sheets]) => {
  expectMovement(await samplesOf('ana.xlsx', workbook(sheets)), 'ana');
});

test('a folder of workbooks is an ensemble, but a workbook beside other recordings is left out', async () => {
  const sensorsIn = async (files) => [...new Set((await read(files)).samples.map(({ sensor }) => sensor))];
  const book = workbook({ Sheet1: PLAIN });
  expect(await sensorsIn({ 'ana.xlsx': book, 'ben.xlsx': book })).toEqual(['ana', 'ben']);
  expect(await sensorsIn({ 'ana.csv': PLAIN.join('\n'), 'copy.xlsx': book })).toEqual(['ana']);
});

test.for([
  ['cut short', workbook({ Sheet1: PLAIN }, 'xls').subarray(0, 700), /damaged, or is not a workbook.*as CSV/],
  ['a text document', zipSync({ '[Content_Types].xml': strToU8('<Types/>') }), /is not a workbook/],
  ['without movement', workbook({ A: [['costumes']], B: [['lights']] }), /holds no recording.*sheet/],
])('a workbook that is %s is refused with the reason', ([, bytes, reason]) =>
  expect(samplesOf('book.xlsx', bytes)).rejects.toThrow(reason),
);
