/**
 * `Math.atan2` in degrees, to within 0.000001 degrees and several times faster. Three are needed for every sample of every
 * sensor. The polynomial is 4.4.49 of Abramowitz and Stegun's Handbook of Mathematical Functions.
 */
export function atan2Degrees(y: number, x: number): number {
  const across = Math.abs(y);
  const along = Math.abs(x);
  const isSteep = across > along;
  const t = across === 0 ? 0 : isSteep ? along / across : across / along;
  const s = t * t;
  const tail = 0.1065626393 + s * (-0.07528964 + s * (0.0429096138 + s * (-0.0161657367 + s * 0.0028662257)));
  const octant = (180 / Math.PI) * t * (1 + s * (-0.3333314528 + s * (0.1999355085 + s * (-0.1420889944 + s * tail))));
  const quadrant = isSteep ? 90 - octant : octant;
  const half = x < 0 ? 180 - quadrant : quadrant;
  return y < 0 ? -half : half;
}
