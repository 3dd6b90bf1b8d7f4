import { simulateEnsemble } from '../../src/ingest/simulation/ensemble.ts';
import { framesWith, measure, quantile, shareOf, simulatedTake } from '../support/dances.js';

/** Against the strikes in the simulated score. Delay is from the start of the strike, in ms. */
export function scoreHits(seed) {
  const columns = measure(simulatedTake({ seed }), ['/sensor/*/hit']);
  const [delays, extra] = [[], []];
  for (const { id, strikes } of simulateEnsemble({ seed }).sensors) {
    const hits = framesWith(columns[`/sensor/${id}/hit`]).map((n) => n / 100);
    const truth = strikes();
    const isOf = (hit, { time }) => hit >= time - 0.001 && hit < time + 0.06;
    for (const strike of truth.filter(({ isFull }) => isFull))
      delays.push(1000 * (hits.find((hit) => isOf(hit, strike)) - strike.time));
    extra.push(...hits.map((hit) => !truth.some((strike) => isOf(hit, strike))));
  }
  const found = delays.filter(Number.isFinite);
  return { found: found.length / delays.length, false: shareOf(extra, Boolean), delay: quantile(found, 0.5) };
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
