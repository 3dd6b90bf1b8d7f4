import type { Range } from '../base/units.ts';
import { INPUT_FEATURES } from './modules/inputs/paths.ts';
import { AHEAD, MUSIC_FEATURES } from './modules/music/features.ts';

export interface FeatureInfo {
  unit: string;
  /** What ordinary dancing covers, and so a mapping's default input range. Values may lie outside it. */
  range: Range;
  /** An `event` has a value only in the frame in which it happens. A `name` is text. */
  kind: 'number' | 'event' | 'name';
  description: string;
}

const number = (unit: string, range: Range, description: string): FeatureInfo => ({
  unit,
  range,
  kind: 'number',
  description,
});
const name = (description: string): FeatureInfo => ({ unit: '', range: [0, 1], kind: 'name', description });

const hit = (whose: string): FeatureInfo => ({
  unit: '',
  range: [0, 1],
  kind: 'event',
  description: `A strike, stamp or landing ${whose}, with its strength`,
});
const share = (description: string): FeatureInfo => number('', [0, 1], description);
const TEMPO: Range = [60, 180];
const JERK: Range = [0, 50];
const ACTIVITY: Range = [0, 0.05];
const acceleration = (axis: string): FeatureInfo => number('g', [-4, 4], `Acceleration along ${axis}`);
const rotation = (axis: string): FeatureInfo => number('deg/s', [-1000, 1000], `Rotation about ${axis}`);
const profile = (axis: string): FeatureInfo => number('', ACTIVITY, `Activity on ${axis} alone`);

/** The six axes come first, and each profile stands in the same order. */
export const SENSOR_FEATURES = {
  ax: acceleration('x'),
  ay: acceleration('y'),
  az: acceleration('z'),
  gx: rotation('x'),
  gy: rotation('y'),
  gz: rotation('z'),
  accel: number('g', [0, 4], 'Length of the acceleration vector'),
  gyro: number('deg/s', [0, 1000], 'Length of the rotation vector'),
  variance: number('', ACTIVITY, 'Windowed variance, averaged over the axes'),
  activity: number('', ACTIVITY, 'Median-smoothed variance, averaged over the axes'),
  'profile/ax': profile('ax'),
  'profile/ay': profile('ay'),
  'profile/az': profile('az'),
  'profile/gx': profile('gx'),
  'profile/gy': profile('gy'),
  'profile/gz': profile('gz'),
  axis: name('The most active axis; absent in stillness'),
  level: share('How hard the sensor moves: it rises at once and falls smoothly'),
  jerk: number('g/s', JERK, 'How fast the acceleration changes'),
  pitch: number('deg', [-90, 90], 'How far x points below the horizon'),
  roll: number('deg', [-180, 180], 'Turn about x: 0 with z up'),
  hit: hit('at this sensor'),
  online: number('', [0, 1], '1 while samples arrive, 0 once the sensor has gone silent'),
};

const quaternion = (part: string): FeatureInfo => number('', [-1, 1], `The orientation as a quaternion: its ${part}`);
const TURN: Range = [-720, 720];

/** Worked out only for those who ask. A device's own column of one of these names takes its place. */
export const ORIENTATION_FEATURES = {
  turn: number('deg/s', TURN, 'Rotation about the vertical, positive anticlockwise from above'),
  heading: number('deg', [-180, 180], 'Where the sensor points: 0 at the start, or at the last zero'),
  lift: number('g', [-1, 2], 'Acceleration upwards, without gravity'),
  qw: quaternion('w'),
  qx: quaternion('x'),
  qy: quaternion('y'),
  qz: quaternion('z'),
};

const DANCER_ORIENTATION_FEATURES = {
  turn: number('deg/s', TURN, "The dancer's rotation about the vertical, positive anticlockwise from above"),
  air: share('1 while off the ground; absent without a sensor on the trunk'),
};

const velocity = (axis: string): FeatureInfo => number('mm/s', [-10, 10], `A geophone's velocity along ${axis}`);
const capacitance = number('counts', [0, 4095], 'A capacitive reading: higher is nearer');

/** Measurements that some devices add. A sample table may bring others. */
export const EXTRAS: Record<string, FeatureInfo> = {
  mx: number('uT', [-100, 100], 'Magnetic field along x'),
  my: number('uT', [-100, 100], 'Magnetic field along y'),
  mz: number('uT', [-100, 100], 'Magnetic field along z'),
  battery: number('V', [3.3, 4.2], 'Battery voltage'),
  temperature: number('degC', [0, 40], 'Temperature'),
  pressure: number('Pa', [95_000, 105_000], 'Air pressure'),
  vx: velocity('x'),
  vy: velocity('y'),
  vz: velocity('z'),
  cap1: capacitance,
  cap2: capacitance,
  cap3: capacitance,
  cap4: capacitance,
  'proximity/{other}': number('', [0, 1], 'How near another Sensemble node is: 0 beyond about 50 cm, 1 touching'),
};

export const extraInfo = (extra: string): FeatureInfo =>
  Object.hasOwn(EXTRAS, extra) ? EXTRAS[extra] : number('', [0, 1], 'A further value from the device');

const DANCER_FEATURES = {
  activity: number('', ACTIVITY, "Mean activity of the dancer's sensors"),
  deviation: number('', [-1, 4], "Activity against the ensemble's: 0 is average, 1 is double, -1 is still"),
  lag: number('ms', [-500, 500], 'Mean lag behind the dancers who move alike'),
  level: share("Level of the dancer's sensors, the busiest counting most"),
  distance: share("How unlike the ensemble's mean the dancer's use of limbs and axes is"),
  solo: share('1 while the dancer moves far more than anyone else'),
  still: share('1 while the dancer is still'),
  sync: share('How nearly the dancer does what the others do, when they do it'),
  group: number('', [1, 8], 'The number of the group that moves as this dancer does; absent when alone'),
  tempo: number('bpm', TEMPO, "The pulse of the dancer's movement; absent without one"),
  ahead: AHEAD,
  hit: hit('of any limb'),
  style: name('The taught style that the dancer dances; absent when it is like none of them'),
};

const DANCER_LIMB_FEATURES = {
  activity: number('', ACTIVITY, 'Activity of the sensor on this limb'),
  level: share('Level of the sensor on this limb'),
  hit: hit('of this limb'),
};

const PAIR_FEATURES = {
  lag: number('ms', [-1000, 1000], 'How long after a that b moves; absent unless they move alike'),
  similarity: number('', [0, 1], 'Peak of the normalised cross-covariance'),
  confidence: share('The chance that the lag is right; 0 without one'),
};

const ENSEMBLE_FEATURES = {
  activity: number('', ACTIVITY, 'Mean activity of the dancers'),
  upperLower: number('', [-0.05, 0.05], 'Activity of the arms minus that of the legs'),
  limb: name('The most active limb across the ensemble; absent in stillness'),
  limbActivity: number('', ACTIVITY, 'Activity of the most active limb'),
  axis: name('The most active axis across the ensemble; absent in stillness'),
  level: share('Mean level of the dancers'),
  jerk: number('g/s', JERK, 'Mean jerk of the sensors'),
  still: share('1 while everyone is still'),
  sync: share('Mean sync of the dancers: 1 is unison'),
  leader: name('The dancer whom the largest group follows; absent in unison'),
  reference: name('The dancer nearest the mean activity profile; absent in stillness'),
  groups: number('', [0, 4], 'How many groups of two or more move alike'),
  tempo: number('bpm', TEMPO, "The ensemble's pulse; absent without one"),
  pulse: share('The chance that the tempo is right, or its half or double'),
  phase: share('How far through the beat the ensemble is'),
  beat: {
    unit: '',
    range: [0, 1],
    kind: 'event',
    description: 'The beat, predicted so that it comes on time',
  } as FeatureInfo,
  style: name('The style of most dancers; absent without a majority'),
};

const ENSEMBLE_LIMB_FEATURES = {
  activity: number('', ACTIVITY, 'Mean activity of this limb across the ensemble'),
};

/** Where each group of features lives. */
export const BRANCHES = {
  sensor: { prefix: '/sensor/{sensor}', features: SENSOR_FEATURES },
  dancer: { prefix: '/dancer/{dancer}', features: DANCER_FEATURES },
  dancerLimb: { prefix: '/dancer/{dancer}/{limb}', features: DANCER_LIMB_FEATURES },
  music: { prefix: '/music', features: MUSIC_FEATURES },
  pair: { prefix: '/pair/{a}/{b}', features: PAIR_FEATURES },
  ensemble: { prefix: '/ensemble', features: ENSEMBLE_FEATURES },
  ensembleLimb: { prefix: '/ensemble/{limb}', features: ENSEMBLE_LIMB_FEATURES },
  orientation: { prefix: '/sensor/{sensor}', features: ORIENTATION_FEATURES },
  dancerOrientation: { prefix: '/dancer/{dancer}', features: DANCER_ORIENTATION_FEATURES },
  dancerLike: {
    prefix: '/dancer/{dancer}',
    features: { 'like/{style}': share('How like this style the dancer moves') },
  },
  ensembleLike: {
    prefix: '/ensemble',
    features: { 'like/{style}': share("The dancers' mean likeness to this style") },
  },
};

export interface Template extends FeatureInfo {
  /** Such as `/dancer/{dancer}/activity`. */
  path: string;
}

/** Every feature that can exist, whoever dances. */
export const CATALOGUE: readonly Template[] = [
  ...Object.values(BRANCHES),
  { prefix: BRANCHES.sensor.prefix, features: EXTRAS },
  { prefix: '/input', features: INPUT_FEATURES },
].flatMap(({ prefix, features }) =>
  Object.entries<FeatureInfo>(features).map(([leaf, info]) => ({ path: `${prefix}/${leaf}`, ...info })),
);

const offsetsOf = <Key extends string>(features: Record<Key, FeatureInfo>): Readonly<Record<Key, number>> =>
  Object.fromEntries(Object.keys(features).map((key, offset) => [key, offset])) as Record<Key, number>;

// Each feature's distance from the first slot of its owner.
export const SENSOR = offsetsOf(SENSOR_FEATURES);
export const DANCER = offsetsOf(DANCER_FEATURES);
export const ORIENTATION = offsetsOf(ORIENTATION_FEATURES);
export const DANCER_ORIENTATION = offsetsOf(DANCER_ORIENTATION_FEATURES);
export const DANCER_LIMB = offsetsOf(DANCER_LIMB_FEATURES);
export const PAIR = offsetsOf(PAIR_FEATURES);
export const ENSEMBLE = offsetsOf(ENSEMBLE_FEATURES);
export const ENSEMBLE_LIMB = offsetsOf(ENSEMBLE_LIMB_FEATURES);
