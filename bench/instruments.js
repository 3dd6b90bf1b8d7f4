// Measures what the instruments play for real dancers, with stillness before and after the dance. See docs/instruments.md.
// `npx tsx bench/instruments.js LO MH` uses those genres, in place of the ones that nothing was tuned on.
// ROWS=piano,band measures only those rows. With NOTES=file.json it saves the notes, for piano rolls.
import { writeFileSync } from 'node:fs';
import { seeded } from '../src/base/random.ts';
import { perform } from '../test/support/band.js';
import { missingDataMessage } from '../test/support/test-data.js';
import { cut, readGenre, TEST_GENRES, WEARINGS } from './support/aist.js';
import { lengthOf, mapLimbs, quantile } from './support/dances.js';

/** In frames: the stillness at each end, the lag of a canon, and the longest dance. */
const [REST_FRAMES, CANON_FRAMES, MAX_FRAMES] = [400, 40, 3000];
/** In seconds: a note is in stillness if it begins this long after the dance, and at an accent if this soon after one. */
const [LATEST_START, AT_ACCENT] = [1.5, 0.06];
const DANCES_PER_GENRE = 2;
const HARMONY = { key: 'D dorian', chords: ['Dm', 'G', 'Am', 'C'] };
const BAND = ['drums', 'bass', 'piano', 'harp'];
/** Each row of the table: its instruments, and the kind of dancing that they are meant for. */
const ROWS = {
  ...Object.fromEntries([...BAND, 'strings', 'melody'].map((name) => [name, [[name], 'trio']])),
  chord: [['chord'], 'unison'],
  echo: [['echo'], 'canon'],
  solo: [['solo'], 'solo'],
  bell: [['bell'], 'trio'],
  band: [BAND, 'trio'],
};

const random = seeded(1);

/** Frames of a sensor at rest, in its mean orientation over the given frames, with a phone's noise. */
function resting(frames, length) {
  const mean = [0, 1, 2].map((axis) => frames.reduce((sum, frame) => sum + frame[axis], 0));
  const still = [...mean.map((value) => value / Math.hypot(...mean)), 0, 0, 0];
  return Array.from({ length }, () => still.map((value, axis) => value + (axis < 3 ? 0.01 : 1) * (random() - 0.5)));
}

const withRests = (dancer, length) =>
  mapLimbs(cut(dancer, 0, length), (frames) => [
    ...resting(frames.slice(0, 20), REST_FRAMES),
    ...frames,
    ...resting(frames.slice(-20), REST_FRAMES),
  ]);

function castsOf({ ensembles, alike }) {
  const trios = ensembles.filter(({ dancers }) => dancers.length > 2).map(({ dancers }) => dancers.slice(0, 3));
  const couples = alike.map((list) =>
    [0, 1].map((side) => mapLimbs(list[0][side], (_, limb) => list.flatMap((couple) => couple[side][limb]))),
  );
  const casts = {
    trio: trios,
    unison: couples,
    canon: couples.map(([a, b]) => [cut(a, CANON_FRAMES), b]),
    solo: trios.map(([a, b]) => [a, mapLimbs(b, (frames) => resting(frames, frames.length))]),
  };
  return Object.fromEntries(Object.entries(casts).map(([kind, all]) => [kind, all.slice(0, DANCES_PER_GENRE)]));
}

function play(instruments, cast, wear) {
  const length = Math.min(MAX_FRAMES, ...cast.map(lengthOf));
  const sensors = cast.flatMap((dancer, i) =>
    Object.entries(withRests(wear(dancer), length)).map(([limb, frames]) => [`${'abc'[i]}.${limb}`, frames]),
  );
  const samples = sensors[0][1].flatMap((_, n) =>
    sensors.map(([sensor, frames]) => ({ sensor, time: n / 100, values: frames[n] })),
  );
  // The speed of rotation is computed here, so that it is independent of Tutti's features.
  const speeds = Object.fromEntries(
    sensors.map(([id, frames]) => [id, frames.map((each) => Math.hypot(...each.slice(3)))]),
  );
  const mappings = instruments.map((instrument) => ({ instrument, output: 'synth' }));
  // Each trigger is traced to the instance that fired it, and so to its dancer.
  const [triggers, counts] = [[], new Map()];
  const traceTriggers = (time, { mapper }) => {
    for (const { routes, keys, entry } of mapper.mappings)
      routes.forEach((route, i) => {
        if (route.fired > (counts.get(route) ?? 0))
          triggers.push({ time, name: entry.config.name, dancer: keys[i].match(/^(?:\/dancer\/)?(\w)\b/)?.[1] });
        counts.set(route, route.fired);
      });
  };
  const { notes, accents, chords } = perform({ harmony: HARMONY, mappings }, samples, traceTriggers);
  for (const note of notes)
    note.dancer = triggers.findLast(({ time, name }) => name === note.name && time <= note.time + 0.011)?.dancer;
  return { notes, accents, chords, speeds, from: REST_FRAMES / 100, to: (REST_FRAMES + length) / 100 };
}

/** The time since the last accent of the dancer who plays a note, or of any dancer for an instrument that all share. */
const delayOf = (note, accents) =>
  note.time -
  (accents.findLast(({ time, dancer }) => time <= note.time + 0.011 && dancer === (note.dancer ?? dancer))?.time ??
    -Infinity);

function summarise(dances) {
  const notes = dances.flatMap((dance) => dance.notes);
  const delays = dances.flatMap((dance) => dance.notes.map((note) => Math.max(0, delayOf(note, dance.accents))));
  const atAccents = delays.filter((delay) => delay <= AT_ACCENT);
  const counts = [...new Set(notes.map(({ pitch }) => pitch))].map(
    (each) => notes.filter(({ pitch }) => pitch === each).length,
  );
  const round = (value, places = 2) => Number(value?.toFixed(places));
  return {
    'notes/s': round(notes.length / dances.reduce((sum, { from, to }) => sum + to - from, 0)),
    'at an accent': round(atAccents.length / notes.length),
    'median ms': round(1000 * quantile(atAccents, 0.5), 0),
    'p95 ms': round(1000 * quantile(atAccents, 0.95), 0),
    pitches: counts.length,
    commonest: round(Math.max(...counts) / notes.length),
    'in stillness': dances.flatMap(({ notes, from, to }) =>
      notes.filter(({ time }) => time < from - 0.01 || time > to + LATEST_START),
    ).length,
  };
}

const genres = process.argv.length > 2 ? process.argv.slice(2) : TEST_GENRES;
if (genres.length === 0) throw new Error(missingDataMessage('data/aist-test'));
const rows = Object.entries(ROWS).filter(([name]) => process.env.ROWS?.split(',').includes(name) ?? true);
const casts = [];
for (const genre of genres) casts.push(castsOf(await readGenre(genre)));
const played = {};
for (const [worn, wear] of Object.entries(WEARINGS)) {
  played[worn] = Object.fromEntries(
    rows.map(([name, [instruments, kind]]) => [
      name,
      casts.flatMap((each) => each[kind]).map((cast) => play(instruments, cast, wear)),
    ]),
  );
  console.log(`\n${worn}: ${genres.join(', ')}`);
  console.table(Object.fromEntries(rows.map(([name]) => [name, summarise(played[worn][name])])));
}
if (process.env.NOTES) writeFileSync(process.env.NOTES, JSON.stringify(played));
