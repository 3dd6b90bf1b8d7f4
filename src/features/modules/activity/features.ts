import type { Range } from '../../../base/units.ts';
import type { FeatureDeclaration } from '../../core/declaration.ts';
import { defineFeatures, label, quantity, zeroWhenOffline } from '../../module.ts';

const USUAL: Range = [0, 0.05];
const activity = (description: string): FeatureDeclaration => quantity('', USUAL, description);

/** It stays absent for an axis that the sensor lacks. */
const profile = (axis: string): FeatureDeclaration => ({
  ...activity(`Activity on ${axis} alone`),
  whenOffline: (last) => (Number.isNaN(last) ? last : 0),
});

export const ACTIVITY = defineFeatures({
  sensor: {
    variance: zeroWhenOffline(activity('Windowed variance, averaged over the axes')),
    activity: zeroWhenOffline(activity('Median-smoothed variance, averaged over the axes')),
    'profile/ax': profile('ax'),
    'profile/ay': profile('ay'),
    'profile/az': profile('az'),
    'profile/gx': profile('gx'),
    'profile/gy': profile('gy'),
    'profile/gz': profile('gz'),
    axis: label('The most active axis; absent in stillness'),
  },
  dancer: {
    activity: activity("Mean activity of the dancer's sensors"),
    deviation: quantity('', [-1, 4], "Activity against the ensemble's: 0 is average, 1 is double, -1 is still"),
  },
  dancerLimb: { activity: activity('Activity of the sensor on this limb') },
  ensemble: {
    activity: activity('Mean activity of the dancers'),
    upperLower: quantity('', [-0.05, 0.05], 'Activity of the arms minus that of the legs'),
    limb: label('The most active limb across the ensemble; absent in stillness'),
    limbActivity: activity('Activity of the most active limb'),
  },
  ensembleLimb: { activity: activity('Mean activity of this limb across the ensemble') },
});
