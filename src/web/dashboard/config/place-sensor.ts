import { parse } from 'jsonc-parser';
import { removeAt, setAt } from './edit.ts';

/** Assigns a sensor to a dancer's limb, replacing any sensor there, and removes its previous assignment. */
export function placeSensor(text: string, id: string, dancer: string, limb: string): string {
  const dancers: Record<string, Record<string, string | number>> = parse(text).dancers ?? {};
  let placed = setAt(text, ['dancers', dancer, limb], id);
  for (const [name, limbs] of Object.entries(dancers))
    for (const [other, worn] of Object.entries(limbs)) {
      if (String(worn) !== id || (name === dancer && other === limb)) continue;
      const isLast = name !== dancer && Object.keys(limbs).length === 1;
      placed = removeAt(placed, isLast ? ['dancers', name] : ['dancers', name, other]);
    }
  return placed;
}
