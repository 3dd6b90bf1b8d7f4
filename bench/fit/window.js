import { FITTED } from '../../src/features/fitted.ts';
import { WindowLag, windowConfidence } from '../../src/features/modules/lag/window.ts';
import { WEARINGS } from '../support/aist.js';
import { measure } from '../support/dances.js';
import { apart, shifted } from '../support/staging.js';
import { optimise, recordCalls, surprise } from './optimise.js';

/** Records the peaks that the thesis's method finds for a genre's couples. */
export function windowCases({ alike, unlike }) {
  const note = (_, { lag, similarity, a }) => ({ lag, similarity, channels: 2 * a.sensors.length });
  return Object.values(WEARINGS).flatMap((wear) =>
    [...alike.map(shifted), ...unlike.map(apart)].map(({ a, b, truth }) => {
      const run = () =>
        measure({ a: wear(a), b: wear(b) }, ['/pair/a/b/lag'], { lag: { method: 'window', threshold: 0 } });
      const steps = recordCalls(WindowLag, 'compare', note, run).filter(({ lag }) => Number.isFinite(lag));
      return { truth: truth(0), steps };
    }),
  );
}

const windowLoss = ({ truth, steps }) =>
  steps.reduce((loss, { lag, similarity, channels }) => {
    const chance = windowConfidence(similarity, channels, lag / 1000);
    return loss + surprise(truth !== null && Math.abs(lag - truth) <= 100 ? chance : 1 - chance);
  }, 0);

export function fitWindow(cases) {
  optimise(FITTED.window, cases, windowLoss);
}
