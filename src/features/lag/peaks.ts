import { clamp } from '../../units.ts';

/** The positive peaks of one curve at a time. */
export class Peaks {
  places = new Int32Array(0);
  count = 0;

  /** Returns the curve's mean square, which costs nothing more on the way. */
  find(curve: Float32Array): number {
    if (this.places.length < curve.length) this.places = new Int32Array(curve.length);
    const { places } = this;
    let count = 0;
    let before = curve[0];
    let here = curve[1];
    let squares = before * before + here * here;
    for (let i = 2; i < curve.length; i++) {
      const after = curve[i];
      squares += after * after;
      // Without a branch, which the processor would guess wrong at every turn of the curve.
      places[count] = i - 1;
      count += +(here > 0) & +(here >= before) & +(here >= after);
      before = here;
      here = after;
    }
    this.count = count;
    return squares / curve.length;
  }

  /** The height of the highest that is more than `apart` from a place, or 0. */
  highest(curve: Float32Array, place: number, apart: number): number {
    let highest = 0;
    for (let n = 0; n < this.count; n++)
      if (Math.abs(this.places[n] - place) > apart) highest = Math.max(highest, curve[this.places[n]]);
    return highest;
  }
}

/** How far from a peak's frame the top of a parabola through it and its neighbours lies. */
export function vertex(curve: Float32Array, peak: number): number {
  const bend = curve[peak - 1] - 2 * curve[peak] + curve[peak + 1];
  return bend < 0 ? clamp((curve[peak - 1] - curve[peak + 1]) / (2 * bend), -0.5, 0.5) : 0;
}
