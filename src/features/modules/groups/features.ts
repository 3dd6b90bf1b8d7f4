import { defineFeatures, fraction, label, quantity } from '../../module.ts';

export const GROUPS = defineFeatures({
  dancer: {
    sync: fraction('How nearly the dancer does what the others do, when they do it'),
    group: quantity('', [1, 8], 'The number of the group that moves as this dancer does; absent when alone'),
  },
  ensemble: {
    sync: fraction('Mean sync of the dancers: 1 is unison'),
    leader: label('The dancer whom the largest group follows; absent in unison'),
    groups: quantity('', [0, 4], 'How many groups of two or more move alike'),
  },
});
