import type { Layout } from './layout.ts';
import { safeName } from './paths.ts';

/** A warning for each name that has the same spelling in paths as another, and so gets a number. */
export function clashesIn({ sensors }: Layout): string[] {
  const clashes = sensors.flatMap(({ id, dancer, limb, names }) => {
    if (names.dancer === dancer && names.limb === limb && names.sensor === id) return [];
    const spelt = [
      ['dancer', dancer],
      ['limb', limb],
      ['sensor', id],
    ];
    const [kind, name] = spelt.find(([kind, name]) => names[kind] !== name && names[kind] !== safeName(name)) ?? [];
    return kind
      ? `The ${kind} "${name}" is spelt like another in paths, so it is ${names[kind]} while both are there, and ${safeName(name)} when alone. Rename one.`
      : [];
  });
  return [...new Set(clashes)];
}
