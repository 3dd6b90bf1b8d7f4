// Measures how often the physical check finds the right units in a recording that has dancing from start to end. Run it
// with `npx tsx bench/units.js`.
import { table } from '../src/ingest/formats/table/table.ts';
import { SampleReader } from '../src/ingest/reader.ts';
import { missingDataMessage } from '../test/support/test-data.js';
import { GENRES, takesOf } from './support/aist.js';
import { report, wanted } from './support/report.js';

const [G, RAD] = [9.80665, Math.PI / 180];
const [PLAIN, NAMED] = ['time,ax,ay,az,gx,gy,gz', 'time,accX,accY,accZ,gyrX,gyrY,gyrZ'];
const STATED = 'time,accX (g),accY (g),accZ (g),gyrX,gyrY,gyrZ';
const CASES = {
  'g and deg/s, the default units': { header: PLAIN, scales: [1, 1] },
  'the same, live': { header: PLAIN, scales: [1, 1], isLive: true },
  'm/s2 under ax': { header: PLAIN, scales: [G, 1] },
  'rad/s under gx': { header: PLAIN, scales: [1, RAD] },
  'no units: m/s2 and deg/s': { header: NAMED, scales: [G, 1] },
  'no unit: rad/s': { header: STATED, scales: [1, RAD] },
  'no unit: 4096 counts to a g': { header: NAMED, scales: [4096, 1] },
  'no unit: 16.4 counts to a deg/s': { header: STATED, scales: [1, 16.4], digits: 0 },
};

function outcomeOf(frames, { header, scales, digits = 4, isLive }) {
  const notes = [];
  const reader = new SampleReader(table, { name: 'take', note: (note) => notes.push(note) });
  const cell = (value, axis) => (axis < 3 ? (value * scales[0]).toFixed(4) : (value * scales[1]).toFixed(digits));
  const lines = [header, ...frames.map((frame, n) => [n / 50, ...frame.map(cell)])].map((line) => `${line}\n`);
  const samples = lines.flatMap((line, n) => reader.write(Buffer.from(line), isLive ? n / 50 : undefined));
  samples.push(...reader.end());
  if (reader.refusal) return 'refused';
  const isRight = samples.every(({ values }, n) =>
    values.every((value, axis) => Math.abs(value - frames[n][axis]) <= 0.05 + 0.03 * Math.abs(frames[n][axis])),
  );
  if (isRight) return notes.some((note) => !note.includes('is read so')) ? 'doubted' : 'right';
  return notes.length > 0 ? 'wrong, with a warning' : 'wrong';
}

// The check's constants were chosen on the dancers with odd numbers.
const sensors = [];
for (const genre of GENRES)
  for (const { kind, person, dancer } of await takesOf(genre))
    if (kind === 'FM' && person % 2 === 0)
      for (const place of ['rightArm', 'rightLeg', 'hips']) sensors.push(dancer[place].filter((_, n) => n % 2 === 0));

for (const [name, each] of Object.entries(sensors.length > 0 ? CASES : {})) {
  if (!wanted(name)) continue;
  const counts = { right: 0, doubted: 0, refused: 0, 'wrong, with a warning': 0, wrong: 0 };
  for (const frames of sensors) counts[outcomeOf(frames, each)]++;
  report(name, counts);
}
if (sensors.length === 0) console.log(missingDataMessage('data/aist'));
