/** A rotation. Every method works in place. */
export class Quaternion {
  w = 1;
  x = 0;
  y = 0;
  z = 0;

  /** Takes any length. */
  set(w: number, x: number, y: number, z: number): this {
    const scale = 1 / Math.sqrt(w * w + x * x + y * y + z * z);
    this.w = scale * w;
    this.x = scale * x;
    this.y = scale * y;
    this.z = scale * z;
    return this;
  }

  copy({ w, x, y, z }: Quaternion): void {
    this.w = w;
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** Becomes a rotation between two that are close together: `a` for a share of 0, and `b` for 1. */
  interpolate(a: Quaternion, b: Quaternion, share: number): this {
    const rest = a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z < 0 ? share - 1 : 1 - share;
    return this.set(
      rest * a.w + share * b.w,
      rest * a.x + share * b.x,
      rest * a.y + share * b.y,
      rest * a.z + share * b.z,
    );
  }

  /** Becomes `b` followed by `a`, either of which may be itself. */
  product(a: Quaternion, b: Quaternion): this {
    return this.set(
      a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
      a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
      a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
      a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
    );
  }

  /** Turns about its own axes by a rotation vector, in radians. Up to 1 radian, the error is under 0.002 degrees. */
  turnBy(a: number, b: number, c: number): void {
    const { w, x, y, z } = this;
    const squared = a * a + b * b + c * c;
    // This is the series of angle / tan(angle / 2).
    const real = 2 - squared * (1 / 6 + squared * (1 / 360));
    this.set(
      w * real - x * a - y * b - z * c,
      w * a + x * real + y * c - z * b,
      w * b - x * c + y * real + z * a,
      w * c + x * b - y * a + z * real,
    );
  }

  /** Becomes the shortest rotation that points a vector straight up. */
  setToAlignWithZ(vector: Float64Array): this {
    const w = Math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2) + vector[2];
    if (w > 1e-9) return this.set(w, vector[1], -vector[0], 0);
    return vector[2] < 0 ? this.set(0, 1, 0, 0) : this.set(1, 0, 0, 0);
  }

  /** Becomes a turn about the vertical, in radians. */
  setToYaw(angle: number): this {
    return this.set(Math.cos(angle / 2), 0, 0, Math.sin(angle / 2));
  }

  /** Rotates the first three numbers of `from`. */
  rotate(from: Float64Array, into = from): void {
    const { w, x, y, z } = this;
    const a = 2 * (y * from[2] - z * from[1]);
    const b = 2 * (z * from[0] - x * from[2]);
    const c = 2 * (x * from[1] - y * from[0]);
    into[0] = from[0] + w * a + y * c - z * b;
    into[1] = from[1] + w * b + z * a - x * c;
    into[2] = from[2] + w * c + x * b - y * a;
  }
}
