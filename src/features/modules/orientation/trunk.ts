/** Whether a limb, by the end of its name, moves with the body's weight. A sensor that no one has placed is on the `body`. */
export const isTrunk = (limb: string): boolean =>
  /(body|trunk|torso|chest|sternum|back|spine|belly|waist|belt|hips?|pelvis|sacrum|pocket)$/i.test(limb);
