import type { DancersConfig } from './settings.ts';

export interface Placement {
  dancer: string;
  limb: string;
}

const DEFAULT_LIMB = 'body';
/** A limb begins with a letter, so that an address such as 10.0.0.7 stays whole. */
const SELF_PLACING = /^(.+)\.(\p{L}[^.]*)$/u;

/** The place that an id names by itself, as `ana.leftArm` does. Any other id is a dancer's name. */
export function placeOfId(id: string): Placement {
  const [, dancer = id, limb = DEFAULT_LIMB] = SELF_PLACING.exec(id) ?? [];
  return { dancer, limb };
}

/** Who wears each sensor: the config says, or else an id such as `ana.leftArm`, or else it is a dancer of its own. */
export function placeSensors(ids: readonly string[], dancers: DancersConfig): Placement[] {
  const given = new Map<string, Placement>();
  const taken = new Set<string>();
  const claim = ({ dancer, limb }: Placement): boolean => {
    const place = JSON.stringify([dancer, limb]);
    return !taken.has(place) && Boolean(taken.add(place));
  };
  for (const [dancer, limbs] of Object.entries(dancers))
    for (const [limb, id] of Object.entries(limbs)) if (claim({ dancer, limb })) given.set(id, { dancer, limb });

  const place = (id: string): Placement => {
    const own = placeOfId(id);
    if (claim(own)) return own;
    const alone = { dancer: id, limb: DEFAULT_LIMB };
    while (!claim(alone)) alone.dancer += '_';
    return alone;
  };
  // The ids are sorted, so that a place that two sensors ask for does not go to whichever joined first.
  for (const id of ids.toSorted()) if (!given.has(id)) given.set(id, place(id));
  return ids.flatMap((id) => given.get(id) ?? []);
}

/** Which half of the body a limb belongs to, by the end of its name. */
export function halfOf(limb: string): 'upper' | 'lower' | undefined {
  if (/(arm|wrist|hand)$/i.test(limb)) return 'upper';
  return /(leg|ankle|foot)$/i.test(limb) ? 'lower' : undefined;
}

const LEFT_FOR: Record<string, string> = { right: 'left', Right: 'Left', RIGHT: 'LEFT' };

/** The name of the matching left limb, which may be the limb itself. Returns nothing for a limb that has no side. */
export function leftOf(limb: string): string | undefined {
  const left = limb.replace(/right|Right|RIGHT/g, (right) => LEFT_FOR[right]);
  return /left|Left|LEFT/.test(left) ? left : undefined;
}
