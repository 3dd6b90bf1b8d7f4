/** The least power of two that is at least `count`. With such a capacity, a ring is indexed by a mask, which is fast. */
export const ringCapacity = (count: number): number => 2 ** Math.ceil(Math.log2(count));

/**
 * Copies a ring buffer's rows into a larger one, and returns that. Row `n` of a ring is at `n` modulo its capacity.
 * @param newest The number of the newest row.
 */
export function copyRing<Ring extends Float32Array | Float64Array>(
  from: Ring,
  into: Ring,
  width: number,
  newest: number,
): Ring {
  const [oldCapacity, capacity] = [from.length / width, into.length / width];
  for (let row = Math.max(0, newest - oldCapacity + 1); row <= newest; row++) {
    const at = (row % oldCapacity) * width;
    into.set(from.subarray(at, at + width), (row % capacity) * width);
  }
  return into;
}
