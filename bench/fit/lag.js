import { FITTED } from '../../src/features/fitted.ts';
import { FITTED_CHANNELS, LagModel } from '../../src/features/modules/lag/lag-model.ts';
import { LagTracker } from '../../src/features/modules/lag/lag-tracker.ts';
import { PairState } from '../../src/features/modules/lag/pair-state.ts';
import { featuresSchema } from '../../src/features/schema.ts';
import { COUPLE_WEARINGS } from '../support/aist.js';
import { follower, mapLimbs, measure, quantile, simulatedTake } from '../support/dances.js';
import { apart, canon, mirrored, shifted } from '../support/staging.js';
import { optimise, recordCalls, surprise } from './optimise.js';

const CONFIG = featuresSchema.parse({});
const FRAMES_A_STEP = 12;
/** The steps before this one are left out of the chance level, as the correlation has not settled. */
const SETTLED_STEP = 16;
/** On stage a false lag is worse than a missing one. */
const FALSE_WEIGHT = 1.4;
/** There are few recordings of a lag that changes, so each counts for more. */
const CHANGE_WEIGHT = 2;

/** A close imitation whose lag changes by 300 ms every 5 s. */
function imitation([leader, other], seed) {
  const lagAt = (n) => 30 * (Math.floor(n / 500) % 2);
  const b = mapLimbs(follower(leader, other, seed), (frames) => frames.map((_, n) => frames[n - lagAt(n)]));
  return { a: leader, b, truth: (n) => 10 * lagAt(n) };
}

/** Records what the trackers observe of a genre's couples, so that constants can be tried without the engine. */
export function lagCases({ alike, loose, unlike }, seed) {
  const plain = [...alike.map(shifted), ...unlike.map((couple) => ({ ...apart(couple), isUnlike: true }))];
  const changing = [
    ...[1, 2].map((i) => canon(alike, seed + i)),
    ...unlike.slice(0, 2).map((couple, i) => imitation(couple, seed + i)),
  ];
  const duets = [
    ...plain,
    ...loose.map(shifted),
    ...changing.map((duet) => ({ ...duet, weight: CHANGE_WEIGHT })),
    // These two improvise on exactly one beat.
    apart([0, 1].map((i) => simulatedTake({ dancers: 1, seed: seed + i, from: 6, seconds: 30 }).sim1)),
  ];
  const mirrors = alike
    .slice(0, 2)
    .map(shifted)
    .map((duet) => ({ ...duet, b: mirrored(duet.b) }));
  const cases = [];
  for (const [wearing, [wearA, wearB]] of Object.entries(COUPLE_WEARINGS)) {
    for (const duet of ['four', 'pocket'].includes(wearing) ? [...duets, ...mirrors] : duets) {
      // The simulation has no sensor on the hips.
      if (Object.values(wearB(duet.b)).includes(undefined)) continue;
      const note = (_tracker, _pair, observation, movers) => ({
        observation: { ...observation, products: observation.products.slice() },
        movers,
      });
      const { truth, weight = 1, isUnlike } = duet;
      const steps = recordCalls(LagTracker, 'update', note, () =>
        measure({ a: wearA(duet.a), b: wearB(duet.b) }, ['/pair/a/b/lag']),
      );
      const truths = steps.map((_, step) => truth(FRAMES_A_STEP * (step + 0.5)));
      cases.push({ wearing, truths, weight, isUnlike, steps });
    }
  }
  return cases;
}

/** Gives a new tracker a case's steps, and returns what `read` makes of it after each. */
function replay({ steps }, read) {
  const model = new LagModel(CONFIG);
  const [tracker, pair] = [new LagTracker(model), new PairState({}, {}, model.maxLag)];
  return steps.map(({ observation, movers }, step) => {
    tracker.update(pair, observation, movers);
    return read(step, pair, tracker.filter, model);
  });
}

function trackedLoss(each) {
  const losses = replay(each, (step, { curve }, filter, { maxLag, rate }) => {
    const lag = each.truths[step];
    if (lag === null) return FALSE_WEIGHT * surprise(filter.none);
    const at = maxLag + Math.round((lag * rate) / 1000);
    return surprise(filter.near(at, 2) + filter.near(curve.length + at, 2));
  });
  return each.weight * losses.reduce((sum, loss) => sum + loss, 0);
}

/** The chance level is the 95th percentile of the correlation of dancers with different choreographies. */
function fitChance(cases) {
  const levelOf = (...wearings) => {
    const chosen = cases.filter(({ wearing, isUnlike }) => isUnlike && wearings.includes(wearing));
    const values = chosen.flatMap((each) => replay(each, (_, { unison }) => unison).slice(SETTLED_STEP));
    return quantile(values, 0.95);
  };
  const { channels } = cases.find(({ wearing }) => wearing === 'four').steps.at(-1).observation;
  const sameLimb = levelOf('wrist', 'pocket');
  const levels = {
    sameLimb,
    otherLimb: levelOf('mixed'),
    channelExponent: Math.log(sameLimb / levelOf('four')) / Math.log(channels / FITTED_CHANNELS),
  };
  for (const [name, level] of Object.entries(levels)) FITTED.chance[name] = Number(level.toPrecision(3));
}

export function fitLag(cases) {
  optimise(FITTED.lag, cases, trackedLoss);
  fitChance(cases);
}
