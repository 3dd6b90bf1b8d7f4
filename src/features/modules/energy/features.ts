import { defineFeatures, fraction, quantity, zeroWhenOffline } from '../../module.ts';

export const ENERGY = defineFeatures({
  sensor: {
    intensity: zeroWhenOffline(quantity('g', [0, 6], 'How much the sensor moves, on a scale with no ceiling')),
  },
  dancer: {
    energy: fraction('How much the dancer moves, against their own last minute; 0 in stillness'),
  },
  ensemble: { energy: fraction('How much the ensemble moves, against its own last minute; 0 in stillness') },
});
