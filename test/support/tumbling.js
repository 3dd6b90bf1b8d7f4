// Simulates a sensor that is turned slowly by hand, with gravity and rotation that agree. It shares no code with the
// product.
export const [G, RAD] = [9.80665, Math.PI / 180];

/** The readings at time `t`, in g and deg/s. Roll and pitch each oscillate at their own frequency. */
export function tumbling(t, phase = 0) {
  const [roll, rolling] = [0.9 * Math.sin(1.9 * t + 0.4 + phase), 0.9 * 1.9 * Math.cos(1.9 * t + 0.4 + phase)];
  const [pitch, pitching] = [0.6 * Math.sin(1.3 * t + 1 + phase), 0.6 * 1.3 * Math.cos(1.3 * t + 1 + phase)];
  const gravity = [-Math.sin(pitch), Math.sin(roll) * Math.cos(pitch), Math.cos(roll) * Math.cos(pitch)];
  const linear = [0.08 * Math.sin(11 * t + 1), 0.06 * Math.cos(13 * t), 0.05 * Math.sin(7 * t + 2)];
  const gyro = [rolling, pitching * Math.cos(roll), -pitching * Math.sin(roll)].map((rate) => rate / RAD);
  return { gravity, linear, gyro, accel: gravity.map((value, axis) => value + linear[axis]) };
}

/** Scales and rounds values, as a device does when it writes them. */
export const times = (values, factor, digits = 6) => values.map((value) => Number((value * factor).toFixed(digits)));
