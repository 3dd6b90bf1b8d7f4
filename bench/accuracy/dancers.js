// Scores lag, sync, groups and tempo on real dancers. Results are collected genre by genre, to keep the memory small.
import { COUPLE_WEARINGS, WEARINGS } from '../support/aist.js';
import { framesWith, measure, quantile, shareOf } from '../support/dances.js';
import { report } from '../support/report.js';
import {
  apart,
  canon,
  changing,
  mirrored,
  SECTION_FRAMES,
  shifted,
  TEMPO_CHANGE_FRAME,
  twoCouples,
} from '../support/staging.js';
import { isTempo } from './beat.js';

/** Lags and tempos are scored from these frames on, when the estimates have had time to settle. */
const [LAG_SETTLED, TEMPO_SETTLED] = [200, 800];
/** These figures are reported as the given quantile. All others are means. */
const QUANTILES = { sync: 0.5, apart: 0.95, lock: 0.5, follow: 0.5, release: 0.5, change: 0.5 };

/** Collects values by row and figure, and summarises each figure. */
export class Tally {
  rows = new Map();

  add(row, figure, values) {
    if (!this.rows.has(row)) this.rows.set(row, {});
    this.rows.get(row)[figure] ??= [];
    this.rows.get(row)[figure].push(Float32Array.from(values));
  }

  /** Records how often an estimate was right at each level of reported confidence: 0.2, 0.4 and so on. */
  calibrate(row, confidences, isRight) {
    for (let tenth = 2; tenth <= 10; tenth += 2)
      this.add(
        row,
        `${tenth / 10}:`,
        isRight.filter((_, n) => Math.round(10 * confidences[n]) === tenth),
      );
  }

  figures(row) {
    const valuesOf = (figure) => this.rows.get(row)[figure].flatMap((part) => [...part]);
    const figures = {};
    for (const figure of Object.keys(this.rows.get(row))) {
      const values = valuesOf(figure);
      figures[figure] =
        figure in QUANTILES ? quantile(values, QUANTILES[figure]) : values.reduce((a, b) => a + b, 0) / values.length;
    }
    if ('sync' in figures && 'apart' in figures)
      figures.told = shareOf(valuesOf('sync'), (sync) => sync > figures.apart);
    return figures;
  }

  report() {
    for (const row of this.rows.keys()) report(row, this.figures(row));
  }
}

const castOf = (dancers, ...wears) =>
  Object.fromEntries(dancers.map((dancer, i) => ['abcdefgh'[i], wears[i % wears.length](dancer)]));
const secondsUntil = (found) => (found.includes(true) ? found.indexOf(true) : found.length) / 100;

function measureDuet({ a, b, truth }, [wearA, wearB], method) {
  const paths = ['/pair/a/b/lag', '/pair/a/b/confidence', '/ensemble/sync'];
  const columns = measure({ a: wearA(a), b: wearB(b) }, paths, { lag: { method } });
  const [lags, confidence, sync] = paths.map((path) => columns[path].slice(LAG_SETTLED));
  const truths = lags.map((_, n) => truth(n + LAG_SETTLED));
  const errors = lags.map((lag, n) => (lag === null || truths[n] === null ? Number.NaN : Math.abs(lag - truths[n])));
  return { lags, confidence, sync, truths, errors, right: errors.map((error) => error <= 100) };
}

export function tallyLags(tally, { alike, unlike }, wearing, method = 'tracked') {
  const row = `lag, ${wearing}${method === 'window' ? ', the thesis' : ''}`;
  alike.map(shifted).forEach((duet, i) => {
    const { errors, right, sync, confidence } = measureDuet(duet, COUPLE_WEARINGS[wearing], method);
    tally.add(row, 'right', right);
    tally.add(
      row,
      'wrong',
      errors.filter(Number.isFinite).map((error) => error > 150),
    );
    if (duet.truth(i) === 0) tally.add(row, 'sync', sync);
    tally.calibrate(`confidence, ${method}`, confidence, right);
  });
  for (const couple of unlike) {
    const { lags, right, sync, confidence } = measureDuet(apart(couple), COUPLE_WEARINGS[wearing], method);
    tally.add(
      row,
      'false',
      lags.map((lag) => lag !== null),
    );
    tally.add(row, 'apart', sync);
    tally.calibrate(`confidence, ${method}`, confidence, right);
  }
  for (const moves of alike.filter(({ length }) => length > 3)) {
    const columns = measure(castOf(twoCouples(moves), ...COUPLE_WEARINGS[wearing]), ['/dancer/*/group'], {
      lag: { method },
    });
    const [a, b, c, d] = Object.values(columns).map((groups) => groups.slice(LAG_SETTLED));
    tally.add(
      row,
      'groups',
      a.map((group, n) => group !== null && c[n] !== null && group === b[n] && c[n] === d[n] && group !== c[n]),
    );
  }
}

export function scoreMirrorAndCanon(tally, { alike }, wearing) {
  const [row, wear] = [`staged lag, ${wearing}`, WEARINGS[wearing]];
  const opposite = wearing === 'wrist' ? ({ leftArm }) => ({ leftArm }) : wear;
  for (const duet of alike.map(shifted))
    tally.add(row, 'mirror', measureDuet({ ...duet, b: mirrored(duet.b) }, [wear, opposite], 'tracked').right);
  for (const seed of [101, 102, 103]) {
    const { lags, truths, right } = measureDuet(canon(alike, seed), [wear, wear], 'tracked');
    for (let from = SECTION_FRAMES - LAG_SETTLED; from + SECTION_FRAMES <= lags.length; from += SECTION_FRAMES) {
      const inSection = (values, after = 0) => values.slice(from + after, from + SECTION_FRAMES);
      if (truths[from] === null) tally.add(row, 'release', [secondsUntil(inSection(lags).map((lag) => lag === null))]);
      else {
        tally.add(row, 'canon', inSection(right, 300));
        tally.add(row, 'follow', [secondsUntil(inSection(right))]);
      }
    }
  }
}

/**
 * The F-measure of beats within 50 ms of a steady grid. It takes the best offset, at the tempo, its half or its double.
 */
function beatScore(beats, bpm, end) {
  const scored = beats.filter((n) => n >= TEMPO_SETTLED);
  let best = 0;
  for (const period of [12000, 6000, 3000].map((minute) => minute / bpm))
    for (let first = TEMPO_SETTLED; first < TEMPO_SETTLED + period; first++) {
      const found = new Set(
        scored
          .map((n) => (n - first) / period)
          .filter((at) => Math.abs(at - Math.round(at)) * period <= 5)
          .map(Math.round),
      );
      best = Math.max(best, (2 * found.size) / (scored.length + Math.ceil((end - first) / period)));
    }
  return best;
}

export function tallyTempo(tally, genre, wearing, casts = 'solos') {
  const row = `tempo, ${casts}, ${wearing}`;
  const paths = ['/ensemble/tempo', '/ensemble/pulse', '/ensemble/beat'];
  for (const { bpm, dancers } of genre[casts]) {
    const columns = measure(castOf(dancers, WEARINGS[wearing]), paths);
    const rightPerFrame = columns[paths[0]].map(isTempo(bpm));
    const [right, pulse] = [rightPerFrame, columns[paths[1]]].map((values) => values.slice(TEMPO_SETTLED));
    tally.add(row, 'tempo', right);
    tally.add(
      row,
      'sure',
      pulse.map((confidence) => confidence >= 0.5),
    );
    tally.add(
      row,
      'wrong',
      right.filter((_, n) => pulse[n] >= 0.5).map((isRight) => !isRight),
    );
    tally.add(row, 'beats', [beatScore(framesWith(columns[paths[2]]), bpm, rightPerFrame.length)]);
    tally.add(row, 'lock', [
      secondsUntil(
        rightPerFrame.map(
          (_, n) => rightPerFrame[n] && rightPerFrame[n + 499] && !rightPerFrame.slice(n, n + 500).includes(false),
        ),
      ),
    ]);
    tally.calibrate('pulse', pulse, right);
  }
  for (const { bpm, dancers } of casts === 'solos' ? genre.solos.map(changing) : []) {
    const tempos = measure(castOf(dancers, WEARINGS[wearing]), [paths[0]])[paths[0]];
    tally.add(row, 'change', [secondsUntil(tempos.slice(TEMPO_CHANGE_FRAME).map(isTempo(bpm(TEMPO_CHANGE_FRAME))))]);
  }
}

/** @param wanted Says whether a part, `lag` or `beat`, is to be scored. */
export function tallyGenre(tally, genre, wanted) {
  const wearings = Object.keys(WEARINGS);
  if (wanted('lag')) {
    for (const wearing of Object.keys(COUPLE_WEARINGS)) tallyLags(tally, genre, wearing);
    for (const wearing of wearings) tallyLags(tally, genre, wearing, 'window');
    for (const wearing of wearings) scoreMirrorAndCanon(tally, genre, wearing);
  }
  if (wanted('beat')) {
    tallyTempo(tally, genre, 'four', 'ensembles');
    for (const wearing of wearings) tallyTempo(tally, genre, wearing);
  }
}
