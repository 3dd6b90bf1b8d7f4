import { simulateEnsemble } from '../../src/ingest/simulation/ensemble.ts';
import { framesWith, mapLimbs, measure, quantile, shareOf, simulatedTake } from '../support/dances.js';

/** Compares hits with the strikes in the simulated piece. The delay is from the start of the strike, in ms. */
export function scoreHits(seed) {
  const columns = measure(simulatedTake({ seed }), ['/sensor/*/hit']);
  const [delays, extra] = [[], []];
  for (const { id, strikes } of simulateEnsemble({ seed }).sensors) {
    const hits = framesWith(columns[`/sensor/${id}/hit`]).map((n) => n / 100);
    const truth = strikes();
    const matches = (hit, { time }) => hit >= time - 0.001 && hit < time + 0.06;
    for (const strike of truth.filter(({ isFull }) => isFull))
      delays.push(1000 * (hits.find((hit) => matches(hit, strike)) - strike.time));
    extra.push(...hits.map((hit) => !truth.some((strike) => matches(hit, strike))));
  }
  const found = delays.filter(Number.isFinite);
  return { found: found.length / delays.length, unscored: shareOf(extra, Boolean), delay: quantile(found, 0.5) };
}

/** Adds a 3 g strike once a second to each of a dancer's sensors. Returns the shares found, and found twice. */
export function scoreAddedHits(dancer) {
  const jolt = (t) => (t < 0.2 ? 3 * Math.exp(-t / 0.03) * Math.sin(2 * Math.PI * 14 * t) : 0);
  const struck = mapLimbs(dancer, (frames) => frames.map((v, n) => v.with(2, v[2] + jolt(((n + 50) % 100) / 100))));
  const counts = Object.values(measure({ struck }, ['/sensor/*/hit'])).flatMap((column) =>
    Array.from(
      { length: Math.floor(column.length / 100) },
      (_, s) => framesWith(column.slice(100 * s + 50, 100 * s + 70)).length,
    ),
  );
  return { found: shareOf(counts, (count) => count > 0), twice: shareOf(counts, (count) => count > 1) };
}

export function levelRange(dancers) {
  const levels = Object.values(measure(dancers, ['/dancer/*/level']))
    .flat()
    .filter(Boolean);
  return { p5: quantile(levels, 0.05), median: quantile(levels, 0.5), p95: quantile(levels, 0.95) };
}

export function hitsPerMinute(dancers) {
  const columns = Object.values(measure(dancers, ['/dancer/*/hit']));
  return 6000 * shareOf(columns.flat(), (value) => value !== null);
}
