// Reads real sensors with an independent truth: phones on someone who walks (Oxford-step-counter/DataSet), and an IMU under
// optical tracking (BROAD; Laidig, Caruso, Cereatti and Seel, 2021). Both are CC BY 4.0.
import { existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { testDataPath } from '../../test/support/test-data.js';

const FOLDER = testDataPath('data/worn/');
export const hasWornSensors = existsSync(FOLDER);

/** Parses a NumPy array of floats into rows. */
function parseRows(bytes) {
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString('latin1', 10, start);
  const Floats = header.includes("'<f8'") ? Float64Array : Float32Array;
  const values = new Floats(Uint8Array.from(bytes.subarray(start)).buffer);
  const length = Number(/'shape': \((\d+)/.exec(header)[1]);
  const width = values.length / length;
  const isByColumn = header.includes("'fortran_order': True");
  return Array.from({ length }, (_, row) =>
    Array.from({ length: width }, (_, column) => values[isByColumn ? column * length + row : row * width + column]),
  );
}

async function readArrays(file) {
  const zip = await yauzl.openPromise(`${FOLDER}${file}`);
  const arrays = new Map();
  for await (const entry of zip.eachEntry())
    arrays.set(entry.fileName.replace(/\.npy$/, ''), parseRows(await buffer(await zip.openReadStreamPromise(entry))));
  return arrays;
}

const sampleOf = (row) => ({ sensor: 'a.body', time: row[0], values: row.slice(1, 7) });

/** For each place where the phone was carried: its samples, and the times of the steps that another device counted. */
export async function readWalks() {
  const arrays = await readArrays('steps.npz');
  return [...arrays]
    .filter(([place]) => !place.endsWith('.steps'))
    .map(([place, rows]) => ({ place, samples: rows.map(sampleOf), steps: arrays.get(`${place}.steps`).flat() }));
}

/** For each trial: its samples, and the true attitude at each as [w, x, y, z], which is NaN where it was not seen. */
export async function readTrackedTrials() {
  return [...(await readArrays('orientation.npz'))].map(([name, rows]) => ({
    name,
    samples: rows.map(sampleOf),
    attitudes: rows.map((row) => [row[10], row[7], row[8], row[9]]),
  }));
}
