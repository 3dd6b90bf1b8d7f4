import { expect, test } from 'vitest';
import { table } from '../../../src/ingest/formats/table/table.ts';
import { tableHeader, tableRow } from '../../../src/ingest/formats/table/writer.ts';
import { SampleReader } from '../../../src/ingest/reader.ts';
import { readChunks } from '../../support/packets.js';

const PLAIN = 'time,sensor,ax,ay,az,gx,gy,gz\n0.00,Zoë.leftArm,0.5,-1,0.25,3.5,0,1200\n0.01,7,1,2,3,,,\n';
const EXPECTED = [
  { time: 0, sensor: 'Zoë.leftArm', values: [0.5, -1, 0.25, 3.5, 0, 1200] },
  { time: 0.01, sensor: '7', values: [1, 2, 3, Number.NaN, Number.NaN, Number.NaN] },
];
const read = (text, options) => readChunks(table, [text], options);

test.for(
  Object.entries({
    plain: PLAIN,
    'a byte-order mark': `\ufeff${PLAIN}`,
    'UTF-16': Buffer.from(`\ufeff${PLAIN}`, 'utf16le'),
    'UTF-16 big-endian with no mark': Buffer.from(PLAIN, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(PLAIN, 'latin1'),
    CRLF: PLAIN.replaceAll('\n', '\r\n'),
    CR: PLAIN.replaceAll('\n', '\r'),
    'no last line end': PLAIN.trimEnd(),
    tabs: PLAIN.replaceAll(',', '\t'),
    'semicolons and decimal commas': PLAIN.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2'),
    quotes: PLAIN.replace(/[^,\n]+/g, '"$&"'),
    spaces: PLAIN.replaceAll(',', ' , '),
    'E notation': PLAIN.replace('1200', '1.2E+03'),
    'NaN for no value': PLAIN.replace(',,,', ',NaN,nan,N/A'),
    capitals: PLAIN.replace(/^.*/, (header) => header.toUpperCase()),
    'another column order': PLAIN.replace(/^([^,]*),(.*)$/gm, '$2,$1'),
    'a title, blank rows and trailing separators': `Rehearsal, Monday\n\n${PLAIN.replaceAll('\n', ',\n,,,\n')}`,
    'a header that comes twice': PLAIN.replace('\n0.01', '\ntime,sensor,ax,ay,az,gx,gy,gz\n0.01'),
  }),
)('reads the same with %s', ([, text]) => {
  const { samples, tally } = read(text);
  expect(table.detect(Buffer.from(text))).toBe(true);
  expect(samples).toEqual(EXPECTED);
  expect(tally.skipped).toBe(0);
});

test('guessing the code page causes a warning', () => {
  expect(read(Buffer.from(PLAIN.replace('Zoë', '\x8aárka'), 'latin1'))).toMatchObject({
    samples: [{ sensor: 'Šárka.leftArm' }, {}],
    notes: [expect.stringContaining('line 2 is not UTF-8')],
  });
});

test.for([
  ['0.02,7,1,x,3,,,', 'line 4 has "x" for ay, not a number'],
  ['0.02,7,1,0x10,3,,,', 'line 4 has "0x10" for ay, not a number'],
  ['0.02,7,1,1e999,3,,,', 'line 4 has "1e999" for ay, not a number'],
  ['0.02,7,1,2,3,"1,200",0,0', 'line 4 has "1,200" for gx, not a number'],
  [',7,1,2,3,,,', 'line 4 has "" for time, not seconds'],
  ['0.02,,1,2,3,,,', 'line 4 names no sensor'],
  ['0.02,7,1,2', 'line 4 has 4 cells for 8 columns'],
  ['0,02,7,1,2,3,4,5,6', 'line 4 has 9 cells for 8 columns'],
  ['9'.repeat(5e6), 'line 4 is longer than 4194304 characters'],
])('a bad line is skipped, with its number and the reason (%#)', ([line, reason]) => {
  const { samples, tally } = read(`${PLAIN}${line}\n0.03,7,1,2,3,,,\n`);
  expect(samples.map(({ time }) => time)).toEqual([0, 0.01, 0.03]);
  expect([tally.skipped, tally.firstSkip]).toEqual([1, reason]);
});

test('extra columns are kept, and text in them does not invalidate the row', () => {
  expect(read('time,ax,battery,remark\n0,1,3.9,jump\n').samples).toMatchObject([
    { sensor: 'file', extras: { battery: 3.9 } },
  ]);
});

test('a table with no times needs a rate', () => {
  const reader = new SampleReader(table, { name: 'file' });
  reader.write(Buffer.from('ax,ay,az\n1,2,3\n'));
  reader.end();
  expect(reader.refusal).toMatch(/no "time" column.*--rate/);
  expect(read('ax,ay,az\n1,2,3\n1,2,3\n', { rate: 50 }).samples.map(({ time }) => time)).toEqual([0, 0.02]);
});

test('what is written reads back, whatever the name', () => {
  const sample = {
    time: 1.5,
    sensor: 'a, "b"',
    values: [1, 2, 3, Number.NaN, Number.NaN, Number.NaN],
    extras: { mx: -4.5 },
  };
  expect(read(tableHeader(['mx', 'battery']) + tableRow(sample, ['mx', 'battery'])).samples).toEqual([sample]);
});
