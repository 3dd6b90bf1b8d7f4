import type { Range } from '../../../base/units.ts';
import { defineFeatures, fraction, quantity } from '../../module.ts';

const TURN: Range = [-720, 720];
const quaternion = (part: string) => quantity('', [-1, 1], `The orientation as a quaternion: its ${part}`);

export const ORIENTATION = defineFeatures({
  sensor: {
    pitch: quantity('deg', [-90, 90], 'How far x points below the horizon'),
    roll: quantity('deg', [-180, 180], 'Turn about x: 0 with z up'),
    turn: quantity('deg/s', TURN, 'Rotation about the vertical, positive anticlockwise from above'),
    heading: quantity('deg', [-180, 180], 'Where the sensor points: 0 at the start, or at the last zero'),
    lift: quantity('g', [-1, 2], 'Acceleration upwards, without gravity'),
    qw: quaternion('w'),
    qx: quaternion('x'),
    qy: quaternion('y'),
    qz: quaternion('z'),
    falling: fraction('1 while the sensor is in free fall'),
  },
  dancer: {
    turn: quantity('deg/s', TURN, "The dancer's rotation about the vertical, positive anticlockwise from above"),
    air: fraction('1 while off the ground; absent without a sensor on the trunk'),
  },
});
