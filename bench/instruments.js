// Measures what the dashboard's instruments play for two real dancers, with stillness before and after the dance.
// `npx tsx bench/instruments.js LO MH` uses only those genres. See docs/instruments.md.
import { writeFileSync } from 'node:fs';
import { seeded } from '../src/base/random.ts';
import { INSTRUMENTS } from '../src/web/dashboard/instruments/instruments.ts';
import { playBand } from '../test/support/band.js';
import { missingDataMessage } from '../test/support/test-data.js';
import { cut, GENRES, joined, readGenre, WEARINGS } from './support/aist.js';
import { lengthOf, mapLimbs, quantile } from './support/dances.js';

/** In frames: the stillness at each end, the lag of a canon, and the longest dance. */
const [REST_FRAMES, CANON_FRAMES, MAX_FRAMES] = [500, 40, 3000];
/** A note counts as played in stillness if it begins, or ends, more than this many seconds after the dance. */
const [LATEST_START, LATEST_END] = [1.5, 4];
const SCENES_PER_GENRE = 3;
/** The kind of dancing that each of these instruments is designed for. The other instruments suit any. */
const MEANT_FOR = { Chord: 'unison', Echo: 'canon', Solo: 'solo' };

/** This leaves out the instrument that is built from a show's taught styles. */
const MEASURED_INSTRUMENTS = INSTRUMENTS.filter(({ parts }) => !parts);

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

function scenesOf({ alike, unlike }) {
  const couples = alike.map(joined).slice(0, SCENES_PER_GENRE);
  const strangers = unlike.slice(0, SCENES_PER_GENRE);
  return {
    apart: strangers,
    unison: couples,
    canon: couples.map(([a, b]) => [cut(a, CANON_FRAMES), b]),
    solo: strangers.map(([a, b]) => [a, mapLimbs(b, (frames) => resting(frames, frames.length))]),
  };
}

function render(couple, placement) {
  const length = Math.min(MAX_FRAMES, ...couple.map(lengthOf));
  const sensors = couple.flatMap((dancer, i) =>
    Object.entries(withRests(placement(dancer), length)).map(([limb, frames]) => [`${'ab'[i]}.${limb}`, frames]),
  );
  const samples = sensors[0][1].flatMap((_, n) =>
    sensors.map(([sensor, frames]) => ({ sensor, time: n / 100, values: frames[n] })),
  );
  // The dancers' rotation speed, computed here so that it is independent of Tutti's features.
  const speeds = sensors[0][1].map((_, n) =>
    sensors.reduce((sum, [, frames]) => sum + Math.hypot(...frames[n].slice(3)), 0),
  );
  return {
    played: playBand(MEASURED_INSTRUMENTS, samples),
    speeds,
    from: REST_FRAMES / 100,
    to: (REST_FRAMES + length) / 100,
  };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function correlation(pairs) {
  const [x, y] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  const moment = (of) => mean(pairs.map(([a, b]) => of(a - x, b - y)));
  return moment((a, b) => a * b) / Math.sqrt(moment((a) => a * a) * moment((_, b) => b * b));
}

const rateOf = (takes, name) => mean(takes.map(({ played, from, to }) => played[name].length / (to - from)));

function summarise(name, byScene) {
  const takes = byScene[MEANT_FOR[name] ?? 'apart'];
  const all = Object.values(byScene).flat();
  const notes = takes.flatMap(({ played }) => played[name]);
  const notesInStillness = ({ played, from, to }) =>
    played[name].filter(({ time, end }) => time < from - 0.01 || time > to + LATEST_START || end > to + LATEST_END);
  const within = (some, time) => some.filter((note) => note.time >= time && note.time < time + 1);
  const counts = Object.values(
    notes.reduce((by, { pitch }) => Object.assign(by, { [pitch]: (by[pitch] ?? 0) + 1 }), {}),
  );
  // Correlates each note with the dancers' speed in the half second before it, within each dance. Solos are used where
  // possible, because their speed is one dancer's.
  const speedCorrelations = (key) =>
    byScene[MEANT_FOR[name] ?? 'solo']
      .map(({ played, speeds }) =>
        played[name].map((note) => [mean(speeds.slice(100 * note.time - 50, 100 * note.time + 1)), note[key]]),
      )
      .filter(({ length }) => length >= 8)
      .map(correlation)
      .filter(Number.isFinite);
  const round2 = (value) => Number(value.toFixed(2));
  return {
    'notes/s': round2(rateOf(takes, name)),
    'if apart': name in MEANT_FOR ? round2(rateOf(byScene.apart, name)) : '',
    'most in 1 s': Math.max(
      0,
      ...all.flatMap(({ played }) => played[name].map(({ time }) => within(played[name], time).length)),
    ),
    'longest s': round2(Math.max(0, ...all.flatMap(({ played }) => played[name].map(({ time, end }) => end - time)))),
    pitches: counts.length,
    commonest: round2(Math.max(0, ...counts) / notes.length),
    'pitch r': round2(quantile(speedCorrelations('pitch'), 0.5) ?? Number.NaN),
    'velocity r': round2(quantile(speedCorrelations('velocity'), 0.5) ?? Number.NaN),
    'in stillness': all.flatMap(notesInStillness).length,
  };
}

const genres = process.argv.length > 2 ? process.argv.slice(2) : GENRES;
if (GENRES.length === 0) throw new Error(missingDataMessage('data/aist'));
const scenes = [];
for (const genre of genres) scenes.push(scenesOf(await readGenre(genre)));
const rendered = {};
for (const [worn, placement] of Object.entries(WEARINGS)) {
  rendered[worn] = Object.fromEntries(
    Object.keys(scenes[0]).map((kind) => [
      kind,
      scenes.flatMap((each) => each[kind]).map((couple) => render(couple, placement)),
    ]),
  );
  console.log(`\n${worn}: ${genres.join(', ')}`);
  console.table(Object.fromEntries(MEASURED_INSTRUMENTS.map(({ name }) => [name, summarise(name, rendered[worn])])));
}
// The notes can be saved, for drawing piano rolls.
if (process.env.NOTES) writeFileSync(process.env.NOTES, JSON.stringify(rendered));
