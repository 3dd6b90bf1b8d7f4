import { Quaternion } from '../../math/quaternion.ts';
import { AS_WORN } from './descriptor.ts';

/** The share of a misfit that one point corrects, and of the correction that one point takes back. */
const [GAIN, RETURN] = [0.2, 0.02];
/** A strap slips by at most 40 degrees. More than that is another movement. */
const FURTHEST = Math.sin((20 * Math.PI) / 180);
const END = AS_WORN[1].first + AS_WORN[1].width;

const step = new Quaternion();
const vector = new Float64Array(3);

/** How far a sensor has turned on its limb since the examples were danced. It is learnt while a style is recognised. */
export class StrapRotation {
  private readonly back = new Quaternion();

  /** Turns a point of the sensor's descriptor back to how the sensor was worn. */
  undo(row: Float32Array): void {
    const { back } = this;
    if (back.w === 1) return;
    for (let at = 0; at < END; at += 3) {
      for (let i = 0; i < 3; i++) vector[i] = row[at + i];
      back.rotate(vector);
      for (let i = 0; i < 3; i++) row[at + i] = vector[i];
    }
    back.set(back.w * (1 + RETURN), back.x, back.y, back.z);
  }

  /**
   * Turns a little further, so that this point comes nearer to the one of an example that it has been matched with.
   * @param trust From 0 to 1.
   */
  learn(row: Float32Array, example: Float32Array, first: number, trust: number): void {
    let [x, y, z, size] = [0, 0, 0, 0.1];
    for (let a = 0, b = first; a < END && !Number.isNaN(row[a] + example[b]); a += 3, b += 3) {
      x += row[a + 1] * example[b + 2] - row[a + 2] * example[b + 1];
      y += row[a + 2] * example[b] - row[a] * example[b + 2];
      z += row[a] * example[b + 1] - row[a + 1] * example[b];
      size += row[a] ** 2 + row[a + 1] ** 2 + row[a + 2] ** 2;
    }
    const half = (GAIN * trust) / size / 2;
    const { back } = this;
    back.product(step.set(1, half * x, half * y, half * z), back);
    const sine = Math.sqrt(1 - Math.min(1, back.w * back.w));
    if (sine > FURTHEST) back.set((back.w * sine) / FURTHEST, back.x, back.y, back.z);
  }
}
