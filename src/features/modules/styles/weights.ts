// Written by `npx tsx bench/fit/styles.js`, from the dancers of AIST++ (Li, Yang, Ross and Kanazawa, 2021; CC BY 4.0).
// Each list weighs a `TemplateMatcher`'s evidence, in its order, into the log odds that the dancer does the template's sequence.
export const WEIGHTS = {
  asWorn: [-8.72, -0.75, 0.88, -0.94, 2.68, 0.9, -13.13],
  anyAngle: [-4.41, -0.58, 0.05, -0.57, 1.97, 1.26, -8.97],
};
