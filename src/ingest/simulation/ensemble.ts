import { hash, subSeed } from '../../base/random.ts';
import type { Hertz, Seconds } from '../../base/units.ts';
import type { Motion } from '../formats/format.ts';
import type { Sample } from '../sample.ts';
import { senseLimb } from './limb-sensor.ts';
import { ease, LimbPhrase, type Pose } from './phrase.ts';
import { composePiece, composeStyles, type Piece, STYLES, type Style, sectionAt } from './piece.ts';
import { styleMotion } from './styles.ts';

const LIMBS = ['leftArm', 'rightArm', 'leftLeg', 'rightLeg'];
const SAMPLE_RATE: Hertz = 100;
/** Dancers take this long to start and to stop. */
const FADE: Seconds = 0.5;
/** No one keeps perfect time: each dancer wanders up to this far from the score. */
const WANDER: Seconds = 0.015;
/** Standard deviations of a cheap sensor's noise, in g and deg/s. */
const NOISE = [0.008, 0.008, 0.008, 0.4, 0.4, 0.4];

export interface SimulationOptions {
  dancers?: number;
  seed?: number;
  /** `ensemble` has solos, unison, canon and groups. `styles` has three movement styles to teach. */
  piece?: 'ensemble' | 'styles';
}

export interface SimulatedSensor {
  /** For example `sim1.leftArm`, so that it is recognisable as simulated wherever it appears. */
  id: string;
  dancer: string;
  limb: string;
  motion: Motion;
  /** The times of its hits in the first pass of the piece. `isFull` is false while the dancer fades in or out. */
  strikes(): { time: Seconds; isFull: boolean }[];
}

export interface Simulation {
  piece: Piece;
  dancers: string[];
  sensors: SimulatedSensor[];
}

/** A smooth curve between -1 and 1 that takes a new value about once per unit of time. */
function smoothNoise(seed: number, time: number): number {
  const step = Math.floor(time);
  const share = ease(time - step);
  return 2 * (hash(seed, step) * (1 - share) + hash(seed, step + 1) * share) - 1;
}

function limbMotion(piece: Piece, seed: number, dancer: number, limb: number): Motion {
  const isLeg = LIMBS[limb].endsWith('Leg');
  const person = subSeed(seed, 1000 + dancer);
  const own = subSeed(person, limb);
  const size = 0.85 + 0.3 * hash(person, 100);
  const strapAngle = 2 * Math.PI * hash(own, 101);
  const phrases: LimbPhrase[] = [];
  const styleMotions = STYLES.map((manner) => styleMotion(manner, person, limb, isLeg));
  const biases = NOISE.map((_, axis) => 2 * hash(own, 102, axis) - 1);

  const poseAt = (time: Seconds): Pose => {
    // A body sways even when standing still, and no two dancers make exactly the same shape.
    const idle = (axis: number, depth: number): number => depth * smoothNoise(own + axis, time / 0.7);
    const within = ((time % piece.duration) + piece.duration) % piece.duration;
    const { start, end, roles } = sectionAt(piece, within);
    const role = roles[dancer];
    if (!role) return { swing: idle(0, 0.004), lift: idle(1, 0.004), twist: strapAngle, jolt: 0, bounce: 0 };
    const danced = within - start - role.delay;
    const presence = ease(danced / FADE) * ease((end - within) / FADE);
    phrases[role.phrase] ??= new LimbPhrase(subSeed(seed, role.phrase), limb, isLeg);
    const at = danced + WANDER * smoothNoise(person, within / 2);
    const pose = role.manner ? styleMotions[STYLES.indexOf(role.manner)](at) : phrases[role.phrase].poseAt(at);
    return {
      swing: presence * size * pose.swing + idle(0, 0.004 + 0.12 * presence),
      lift: presence * size * pose.lift + idle(1, 0.004 + 0.12 * presence),
      twist: presence * size * pose.twist + idle(2, 0.2 * presence) + strapAngle,
      jolt: presence * size * pose.jolt,
      bounce: presence * size * pose.bounce,
    };
  };

  return (time) =>
    senseLimb(poseAt, isLeg ? 0.6 : 0.45, time).map((value, axis) => {
      // The sum of two uniform random numbers is close enough to normal, and has a variance of 1/6.
      const tick = Math.round(time * 1e4);
      const noise = (hash(own, tick, axis) + hash(own, tick, axis + 6) - 1) * Math.sqrt(6);
      return value + NOISE[axis] * (noise + 2 * biases[axis]);
    });
}

function limbStrikes(piece: Piece, seed: number, dancer: number, limb: number): { time: Seconds; isFull: boolean }[] {
  return piece.sections.flatMap(({ start, end, roles }) => {
    const role = roles[dancer];
    if (!role || role.manner) return [];
    const phrase = new LimbPhrase(subSeed(seed, role.phrase), limb, LIMBS[limb].endsWith('Leg'));
    return phrase.strikes(end - start - role.delay).map((danced) => {
      const due = start + role.delay + danced;
      return {
        time: due - WANDER * smoothNoise(subSeed(seed, 1000 + dancer), due / 2),
        isFull: danced > FADE && due < end - FADE,
      };
    });
  });
}

/** Dancers with a sensor on each wrist and ankle, performing a piece in a loop. */
export function simulateEnsemble({ dancers: count = 5, seed = 1, piece: name }: SimulationOptions = {}): Simulation {
  const piece = name === 'styles' ? composeStyles(count) : composePiece(count);
  const dancers = Array.from({ length: count }, (_, i) => `sim${String(i + 1).padStart(String(count).length, '0')}`);
  const sensors = dancers.flatMap((dancer, d) =>
    LIMBS.map((limb, l) => ({
      id: `${dancer}.${limb}`,
      dancer,
      limb,
      motion: limbMotion(piece, seed, d, l),
      strikes: () => limbStrikes(piece, seed, d, l),
    })),
  );
  return { piece, dancers, sensors };
}

/** Generates ten seconds of one movement style, danced by a simulated dancer who is not in the cast. */
export function demonstration(manner: Style): Generator<Sample[]> {
  const simulation = simulateEnsemble({ dancers: 1, seed: 0, piece: 'styles' });
  const start = 1 + (simulation.piece.sections.find(({ name }) => name === manner)?.start ?? 0);
  const sensors = simulation.sensors.map((sensor) => ({
    ...sensor,
    id: `sim0.${sensor.limb}`,
    motion: (time: Seconds) => sensor.motion(start + time),
  }));
  return simulatedSamples({ ...simulation, sensors }, 10);
}

/** The sensors' samples, in a batch for each instant. */
export function* simulatedSamples({ sensors }: Simulation, seconds: Seconds = Infinity): Generator<Sample[]> {
  for (let n = 0; n < Math.round(seconds * SAMPLE_RATE); n++) {
    const time = n / SAMPLE_RATE;
    yield sensors.map(({ id, motion }) => ({ sensor: id, time, values: motion(time) }));
  }
}
