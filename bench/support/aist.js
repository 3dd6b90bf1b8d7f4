// Reads professional dancers from AIST++ (Li, Yang, Ross and Kanazawa, 2021) as worn sensors. See docs/accuracy.md.
import { existsSync, readdirSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { testDataPath } from '../../test/support/test-data.js';
import { lengthOf, mapLimbs } from './dances.js';

const PLACES = ['leftArm', 'rightArm', 'leftLeg', 'rightLeg', 'hips'];
/**
 * Two whole takes are alike from this correlation up, and unlike below the second, at the best lag within 45 frames.
 */
const [MIN_ALIKE, MAX_UNLIKE, MAX_LAG] = [0.3, 0.2, 45];
/** Two takes of one move that are not alike are still a loose unison from this correlation up. */
const MIN_LOOSE = 0.15;

function genresIn(name) {
  const folder = testDataPath(name);
  return existsSync(folder) ? readdirSync(folder).flatMap((file) => file.match(/^\w+(?=\.npz)/) ?? []) : [];
}

/** The genres that constants are fitted to, and those that are only for judging the result. */
export const GENRES = genresIn('data/aist');
export const TEST_GENRES = genresIn('data/aist-test');

/** The ways to wear sensors. Each function picks those sensors from a dancer. */
export const WEARINGS = {
  four: ({ hips, ...limbs }) => limbs,
  wrist: ({ rightArm }) => ({ rightArm }),
  pocket: ({ hips }) => ({ hips }),
};

/** What each of a couple wears. With `mixed`, the two have no limb in common. */
export const COUPLE_WEARINGS = {
  wrist: [WEARINGS.wrist, WEARINGS.wrist],
  pocket: [WEARINGS.pocket, WEARINGS.pocket],
  mixed: [WEARINGS.wrist, WEARINGS.pocket],
  four: [WEARINGS.four, WEARINGS.four],
};

/** A windowed sinc filter that interpolates halfway between two frames, to turn 50 Hz into 100 Hz. */
const INTERPOLATION_TAPS = Array.from({ length: 16 }, (_, i) => i - 7.5).map(
  (x) => (Math.sin(Math.PI * x) / (Math.PI * x)) * Math.cos((Math.PI * x) / 17) ** 2,
);

/** Parses a NumPy array of [frame, place, axis] at 50 Hz, in thousandths of a g and tenths of a deg/s. */
function parseDancer(bytes) {
  const start = 10 + bytes.readUInt16LE(8);
  const size = Number(/'<i(\d)'/.exec(bytes.toString('latin1', 10, start))[1]);
  const last = (bytes.length - start) / size / 30 - 1;
  const stored = Float64Array.from({ length: 30 * (last + 1) }, (_, i) => bytes.readIntLE(start + size * i, size));
  const value = (n, column) => {
    if (n % 2 === 0) return stored[15 * n + column];
    let sum = 0;
    for (let i = 0; i < INTERPOLATION_TAPS.length; i++)
      sum += INTERPOLATION_TAPS[i] * stored[30 * Math.min(last, Math.max(0, (n >> 1) - 7 + i)) + column];
    return sum;
  };
  const frames = (place) =>
    Array.from({ length: 2 * last + 2 }, (_, n) =>
      [1000, 1000, 1000, 10, 10, 10].map((unit, axis) => value(n, 6 * place + axis) / unit),
    );
  return Object.fromEntries(PLACES.map((name, place) => [name, frames(place)]));
}

export async function takesOf(genre) {
  const zip = await yauzl.openPromise(
    testDataPath(`data/${GENRES.includes(genre) ? 'aist' : 'aist-test'}/${genre}.npz`),
  );
  const takes = [];
  for await (const entry of zip.eachEntry()) {
    const [, kind, person, music, piece] = entry.fileName.split('.');
    const bpm = genre === 'HO' ? 110 + 5 * music : 80 + 10 * music;
    const dancer = parseDancer(await buffer(await zip.openReadStreamPromise(entry)));
    takes.push({ name: entry.fileName, kind, person, music, piece, bpm, dancer });
  }
  return takes.sort((a, b) => a.name.localeCompare(b.name));
}

const groupBy = (takes, key) =>
  [...new Set(takes.map((take) => take[key]))].map((it) => takes.filter((take) => take[key] === it));
export const cut = (dancer, from, to) => mapLimbs(dancer, (frames) => frames.slice(from, to));

/** Trims two dancers to the lag at which their limbs' magnitudes correlate best, and returns that correlation too. */
function aligned(a, b) {
  const length = Math.min(lengthOf(a), lengthOf(b));
  const standardised = (sizes) => {
    const mean = sizes.reduce((sum, size) => sum + size) / length;
    const spread = Math.sqrt(sizes.reduce((sum, size) => sum + (size - mean) ** 2, 0) / length);
    return sizes.map((size) => (size - mean) / spread);
  };
  const [x, y] = [a, b].map((dancer) =>
    Object.values(WEARINGS.four(dancer)).flatMap((frames) =>
      [0, 3].map((first) =>
        standardised(Float64Array.from({ length }, (_, n) => Math.hypot(...frames[n].slice(first, first + 3)))),
      ),
    ),
  );
  let best = { correlation: -1 };
  for (let lag = -MAX_LAG; lag <= MAX_LAG; lag++) {
    const [from, to] = [Math.max(0, -lag), length - Math.max(0, lag)];
    let sum = 0;
    for (let c = 0; c < x.length; c++) for (let n = from; n < to; n++) sum += x[c][n] * y[c][n + lag];
    const correlation = sum / x.length / (to - from);
    if (correlation > best.correlation) best = { correlation, lag, from, to };
  }
  return {
    correlation: best.correlation,
    couple: [cut(a, best.from, best.to), cut(b, best.from + best.lag, best.to + best.lag)],
  };
}

/** Concatenates the movement of several couples into that of one couple. */
export const joined = (couples) =>
  [0, 1].map((side) => mapLimbs(couples[0][side], (_, limb) => couples.flatMap((couple) => couple[side][limb])));

/**
 * - `solos`: every choreography, as `{ bpm, dancers }`.
 * - `ensembles`: for each piece of music, a choreography by each of its dancers.
 * - `alike`: lists of aligned couples who dance the same moves, one list for each piece of music.
 * - `loose`: the same for couples who dance the same moves less exactly.
 * - `unlike`: couples with different choreographies to the same music.
 */
export async function readGenre(genre) {
  const takes = await takesOf(genre);
  const [pieces, moves] = ['FM', 'BM'].map((kind) => takes.filter((take) => take.kind === kind));
  const castOf = (cast) => ({ bpm: cast[0].bpm, dancers: cast.map(({ dancer }) => dancer) });
  const ensembles = groupBy(pieces, 'music')
    .map((same) => castOf(groupBy(same, 'person').map(([first]) => first)))
    .filter(({ dancers }) => dancers.length > 1);
  const sameMoves = groupBy(moves, 'music').map((same) =>
    groupBy(same, 'piece')
      .filter((both) => both.length > 1)
      .map(([a, b]) => aligned(a.dancer, b.dancer)),
  );
  const couplesBetween = (least, most) =>
    sameMoves.map((same) =>
      same.flatMap(({ correlation, couple }) => (correlation >= least && correlation < most ? [couple] : [])),
    );
  const alike = couplesBetween(MIN_ALIKE, Infinity);
  const unlike = [];
  for (const { dancers } of ensembles)
    dancers.forEach((a, i) => {
      for (const b of dancers.slice(i + 1)) {
        const { correlation, couple } = aligned(a, b);
        if (correlation >= MIN_ALIKE) alike.push([couple]);
        if (correlation < MAX_UNLIKE) unlike.push([a, b]);
      }
    });
  return {
    solos: pieces.map((take) => castOf([take])),
    ensembles,
    alike: alike.filter(({ length }) => length),
    loose: couplesBetween(MIN_LOOSE, MIN_ALIKE).filter(({ length }) => length),
    unlike,
  };
}
