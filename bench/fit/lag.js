import { FITTED } from '../../src/features/fitted.ts';
import { LagModel } from '../../src/features/modules/lag/lag-model.ts';
import { LagTracker } from '../../src/features/modules/lag/lag-tracker.ts';
import { PairState } from '../../src/features/modules/lag/pair-state.ts';
import { WindowLag, windowConfidence } from '../../src/features/modules/lag/window.ts';
import { featuresSchema } from '../../src/features/schema.ts';
import { WEARINGS } from '../support/aist.js';
import { measure, simulatedTake } from '../support/dances.js';
import { apart, canon, mirrored, shifted, twoCouples } from '../support/staging.js';
import { optimise, overhear, surprise } from './optimise.js';

const CONFIG = featuresSchema.parse({});
const FRAMES_A_STEP = 10;
/** Basic moves to one piece of music have much in common, so these couples are only partly unlike. */
const OTHER_MOVES = 0.3;
/** On stage a false lag is worse than a missing one. */
const FALSE_COSTS = 1.4;

/** What the trackers are shown of a genre's couples, so that constants can be tried without the engine. */
export function lagCases({ alike, unlike }, seed) {
  const plain = [...alike.map(shifted), ...unlike.map(apart)];
  const others = alike.filter(({ length }) => length > 3).map(twoCouples);
  const duets = [
    ...plain,
    ...others.map(([a, , , b]) => ({ ...apart([a, b]), weight: OTHER_MOVES })),
    ...[1, 2, 3, 4, 5, 6].map((i) => canon(alike, seed + i)),
    // Improvisers on exactly one beat.
    apart([0, 1].map((i) => simulatedTake({ dancers: 1, seed: seed + i, from: 6, seconds: 30 }).sim1)),
  ];
  const mirrors = alike
    .slice(0, 2)
    .map(shifted)
    .map((duet) => ({ ...duet, b: mirrored(duet.b) }));
  const cases = { tracked: [], window: [] };
  for (const [wearing, wear] of Object.entries(WEARINGS)) {
    const run =
      ({ a, b }, method) =>
      () =>
        measure({ a: wear(a), b: wear(b) }, [], { lag: { method, threshold: 0 } });
    for (const duet of wearing === 'wrist' ? duets : [...duets, ...mirrors]) {
      if (wearing === 'pocket' && !duet.a.hips) continue;
      const note = (_, __, sighting, movers) => ({ sighting: structuredClone(sighting), movers });
      cases.tracked.push({
        truth: duet.truth,
        weight: duet.weight ?? 1,
        steps: overhear(LagTracker, 'update', note, run(duet, 'tracked')),
      });
    }
    for (const duet of plain) {
      const note = (_, { lag, similarity, a }) => ({ lag, similarity, channels: 2 * a.sensors.length });
      const steps = overhear(WindowLag, 'compare', note, run(duet, 'window')).filter(({ lag }) => Number.isFinite(lag));
      cases.window.push({ truth: duet.truth(0), steps });
    }
  }
  return cases;
}

function trackedLoss({ truth, weight, steps }) {
  const model = new LagModel(CONFIG);
  const [tracker, link] = [new LagTracker(model), new PairState({}, {}, model.maxLag)];
  const { filter: belief } = tracker;
  const width = link.curve.length;
  let loss = 0;
  steps.forEach(({ sighting, movers }, step) => {
    tracker.update(link, sighting, movers);
    const lag = truth(FRAMES_A_STEP * step);
    const at = model.maxLag + Math.round((lag * model.rate) / 1000);
    loss +=
      lag === null ? FALSE_COSTS * surprise(belief.none) : surprise(belief.near(at, 4) + belief.near(width + at, 4));
  });
  return weight * loss;
}

const windowLoss = ({ truth, steps }) =>
  steps.reduce((loss, { lag, similarity, channels }) => {
    const chance = windowConfidence(similarity, channels, lag / 1000);
    return loss + surprise(truth !== null && Math.abs(lag - truth) <= 100 ? chance : 1 - chance);
  }, 0);

export function fitLag(genres) {
  optimise(
    FITTED.lag,
    genres.flatMap(({ tracked }) => tracked),
    trackedLoss,
  );
  optimise(
    FITTED.window,
    genres.flatMap(({ window }) => window),
    windowLoss,
  );
}
