// Measures `/dancer/*/ahead` on real dancers, against a MIDI clock at their music's tempo. Run it with `npx tsx
// bench/ahead.js`.
import { parseConfig } from '../src/config/parse.ts';
import { Engine } from '../src/engine/engine.ts';
import { inputSample } from '../src/ingest/input.ts';
import { GENRES, readGenre, WEARINGS } from './support/aist.js';
import { lengthOf, quantile, shareOf } from './support/dances.js';

const LATE_MS = 60;

/** The values of `ahead` after the first five seconds, with a MIDI clock that starts `lateMs` after the take. */
function aheadValues(dancer, bpm, lateMs = 0) {
  const found = [];
  const frame = (time, values) => time >= 5 && found.push(values[engine.layout.find('/dancer/a/ahead').slot]);
  const engine = new Engine(parseConfig({ version: 1 }), { frame }, undefined, { lag: false, pulse: false });
  const timeOf = (pulse) => lateMs / 1000 + (60 * pulse) / 24 / bpm;
  for (let n = 0, pulse = 0; n < lengthOf(dancer); n++) {
    for (const [limb, frames] of Object.entries(dancer))
      engine.push({ sensor: `a.${limb}`, time: n / 100, values: frames[n] });
    for (; timeOf(pulse) < (n + 1) / 100; pulse++)
      engine.push(inputSample('/input/daw/clock', timeOf(pulse), pulse / 24));
  }
  return found;
}

const solos = [];
for (const genre of process.argv.length > 2 ? process.argv.slice(2) : GENRES)
  solos.push(...(await readGenre(genre)).solos);
for (const placement of ['four', 'pocket']) {
  const runs = (ratio, lateMs) =>
    solos.flatMap(({ bpm, dancers }) => aheadValues(WEARINGS[placement](dancers[0]), ratio * bpm, lateMs));
  const [right, late, wrong] = [runs(1), runs(1, LATE_MS), runs(1.13)];
  const present = right.filter(Number.isFinite);
  const shifts = right.map((ms, i) => late[i] - ms).filter(Number.isFinite);
  console.log(placement, {
    solos: solos.length,
    present: shareOf(right, Number.isFinite).toFixed(2),
    presentAtAnotherTempo: shareOf(wrong, Number.isFinite).toFixed(2),
    quartilesMs: [0.25, 0.5, 0.75].map((share) => Math.round(quantile(present, share))),
    shiftFoundWithin10Ms: shareOf(shifts, (ms) => Math.abs(ms - LATE_MS) <= 10).toFixed(2),
  });
}
