/** A number in [0, 1) that depends only on the three whole numbers given. */
export function hash(seed: number, a: number, b = 0): number {
  return mix(mix(mix(seed + 0x9e3779b9) + a) + b) / 2 ** 32;
}

/** The finaliser of MurmurHash3, in which every bit of the value affects every bit of the result. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** Derives an independent seed from a seed and one or two whole numbers. */
export const subSeed = (seed: number, a: number, b = 0): number => hash(seed, a, b) * 2 ** 32;

/** Returns a random number generator for [0, 1). The same seed gives the same sequence. */
export function seeded(seed: number): () => number {
  let count = 0;
  return () => hash(seed, count++);
}

/** Derives an independent seed from a seed and a name. */
export function seedOf(seed: number, name: string): number {
  let result = seed;
  for (let i = 0; i < name.length; i++) result = subSeed(result, name.charCodeAt(i));
  return result;
}
