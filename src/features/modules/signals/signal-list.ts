import type { Seconds } from '../../../base/units.ts';
import type { VectorName } from './motion-vectors.ts';

/**
 * How a signal is made from vectors. Only `axes` depends on the angle at which the sensor is worn.
 * - `length`: the length of one vector.
 * - `dot`: the dot product of two, which is how much of the first lies along the second.
 * - `cross`: the length of the cross product of two, which is how much of the first lies across the second.
 * - `triple`: the scalar triple product of three.
 * - `axes`: the three components of one.
 */
export const MEASURE = { length: 0, dot: 1, cross: 2, triple: 3, axes: 4 } as const;

export interface SignalDefinition {
  measure: keyof typeof MEASURE;
  of: VectorName[];
  /** The time constant of its high-pass filter. */
  highPass: Seconds;
  /** The time constant of its automatic gain, if it is not the usual one. */
  gainMemory?: Seconds;
  /** Whether it is alike all over a body, so that it can compare one dancer's wrist with another's pocket. */
  isWholeBody?: boolean;
}

/** The shortest of these high-pass filters leaves only a signal's rate of change. */
const CHANGE: Seconds = 0.04;
const FAST: Seconds = 0.2;
const MEDIUM: Seconds = 0.5;
const SLOW: Seconds = 1;
const isWholeBody = true;

/**
 * Dancers are compared on these, which were picked from some 600 such products for how well they tell unison from other
 * steps to the same music. They have equal weights, since fitted weights did worse on other genres. A dancer with many
 * sensors uses only the first few. Half of the first ten have a sign that says which way a limb turns, and so do not
 * match merely because two people keep one beat.
 */
const FOR_COMPARING = {
  yawRate: { measure: 'dot', of: ['angle', 'up'], highPass: CHANGE, isWholeBody },
  angleAboutVelocity: { measure: 'dot', of: ['angle', 'velocity'], highPass: SLOW },
  acceleration: { measure: 'length', of: ['acceleration'], highPass: FAST, isWholeBody },
  tiltRate: { measure: 'cross', of: ['rotation', 'up'], highPass: SLOW, isWholeBody },
  angleAboutAcceleration: { measure: 'dot', of: ['angle', 'acceleration'], highPass: SLOW, isWholeBody },
  sidewaysAcceleration: { measure: 'triple', of: ['up', 'usualUp', 'acceleration'], highPass: SLOW },
  axisChangeAlongAcceleration: {
    measure: 'triple',
    of: ['rotation', 'angularAcceleration', 'acceleration'],
    highPass: SLOW,
  },
  vertical: { measure: 'dot', of: ['acceleration', 'up'], highPass: MEDIUM },
  forceChange: { measure: 'length', of: ['forceChange'], highPass: MEDIUM },
  height: { measure: 'dot', of: ['displacement', 'up'], highPass: SLOW, isWholeBody },
  angleGrowth: { measure: 'dot', of: ['rotation', 'angle'], highPass: SLOW, isWholeBody },
  coningAlongPath: { measure: 'triple', of: ['rotation', 'angle', 'velocity'], highPass: SLOW },
  horizontalSpeed: { measure: 'cross', of: ['velocity', 'up'], highPass: SLOW, isWholeBody },
  rotationAboutDisplacement: { measure: 'dot', of: ['rotation', 'displacement'], highPass: SLOW },
  posture: { measure: 'dot', of: ['up', 'usualUp'], highPass: FAST },
  yaw: { measure: 'dot', of: ['angle', 'up'], highPass: SLOW, isWholeBody },
  swing: { measure: 'cross', of: ['angle', 'usualUp'], highPass: 0.1, isWholeBody },
  angularAcceleration: { measure: 'length', of: ['angularAcceleration'], highPass: SLOW, isWholeBody },
  axisChangeAlongUp: { measure: 'triple', of: ['rotation', 'angularAcceleration', 'up'], highPass: SLOW },
  twist: { measure: 'dot', of: ['angularAcceleration', 'acceleration'], highPass: SLOW },
  twistInCurve: { measure: 'triple', of: ['velocity', 'acceleration', 'angularAcceleration'], highPass: SLOW },
  leanAlongPath: { measure: 'triple', of: ['up', 'angle', 'velocity'], highPass: SLOW },
  horizontalDisplacement: { measure: 'cross', of: ['displacement', 'up'], highPass: SLOW, isWholeBody },
  circling: { measure: 'triple', of: ['displacement', 'velocity', 'up'], highPass: FAST },
} satisfies Record<string, SignalDefinition>;

const SHARED_WITH_TEMPO = ['vertical', 'forceChange', 'angularAcceleration'];

/** With those three, these serve to compare a sensor with its own past, and to find the beat. */
const FOR_TEMPO = {
  rotation: { measure: 'length', of: ['rotation'], highPass: MEDIUM },
  impact: { measure: 'length', of: ['force'], highPass: CHANGE },
  forceAxes: { measure: 'axes', of: ['force'], highPass: MEDIUM },
  rotationAxes: { measure: 'axes', of: ['rotation'], highPass: CHANGE, gainMemory: 0.1 },
} satisfies Record<string, SignalDefinition>;

const ALL = { ...FOR_COMPARING, ...FOR_TEMPO };
export const DEFINITIONS: readonly SignalDefinition[] = Object.values(ALL);

export const widthOf = ({ measure }: SignalDefinition): number => (measure === 'axes' ? 3 : 1);
const totalWidth = (some: readonly SignalDefinition[]): number => some.reduce((sum, each) => sum + widthOf(each), 0);

/** How many numbers a point has. */
export const WIDTH = totalWidth(DEFINITIONS);

/** Where each signal is within a point. */
export const SIGNAL = Object.fromEntries(
  Object.keys(ALL).map((name, i) => [name, totalWidth(DEFINITIONS.slice(0, i))]),
) as Record<keyof typeof ALL, number>;

/** A mirror reflects these as it does any vector, and reverses them as well. */
const AXIAL: VectorName[] = ['rotation', 'angle', 'angularAcceleration'];

function changesSignInMirror({ measure, of }: SignalDefinition): boolean {
  const reversals = of.filter((vector) => AXIAL.includes(vector)).length + Number(measure === 'triple');
  return (measure === 'dot' || measure === 'triple') && reversals % 2 === 1;
}

/** Whether the tempo needs a signal, by the index of its definition. These are computed even if no one is compared. */
export const IS_FOR_TEMPO = Object.keys(ALL).map((name) => name in FOR_TEMPO || SHARED_WITH_TEMPO.includes(name));

/** The signals on which dancers are compared, by their index. A handed signal changes sign in a mirror image. */
export const COMPARED = Object.values<SignalDefinition>(FOR_COMPARING).map((definition) => ({
  isHanded: changesSignInMirror(definition),
  isWholeBody: definition.isWholeBody === true,
}));
