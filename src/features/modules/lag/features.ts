import { defineFeatures, fraction, label, quantity } from '../../module.ts';

export const LAG = defineFeatures({
  pair: {
    lag: quantity('ms', [-1000, 1000], 'How long after a that b moves; absent unless they move alike'),
    similarity: fraction('Peak of the normalised cross-covariance'),
    confidence: fraction('The chance that the lag is right; 0 without one'),
  },
  dancer: {
    lag: quantity('ms', [-500, 500], 'Mean lag behind the dancers who move alike'),
    distance: fraction("How unlike the ensemble's mean the dancer's use of limbs and axes is"),
  },
  ensemble: {
    axis: label('The most active axis across the ensemble; absent in stillness'),
    reference: label('The dancer nearest the mean activity profile; absent in stillness'),
  },
});
