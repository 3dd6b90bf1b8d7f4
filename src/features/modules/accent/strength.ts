/** How many of the dancer's accents are remembered: about half a minute of dancing. */
const REMEMBERED = 50;
/** Forces this close by ratio count as nearly equal, so the small differences of an even movement do not fill the scale. */
const TIE = 0.12;
/** In g. Below this force the strength fades, so that fidgeting is not scaled up to dancing. */
const GENTLE = 0.07;
/** The strength is never 0, which to MIDI would mean the end of a note. */
const LEAST = 0.01;

/**
 * Gives each of a dancer's accents a strength: the share of the recent ones that were weaker. A rank is used, and not a
 * mean and a spread, because a few very weak accents would shift those.
 */
export class AccentStrength {
  /** A ring of the logarithms of the forces. */
  private readonly recent = new Float64Array(REMEMBERED);
  private count = 0;

  of(force: number): number {
    const { recent } = this;
    const logarithm = Math.log(force);
    recent[this.count++ % REMEMBERED] = logarithm;
    const known = Math.min(this.count, REMEMBERED);
    let weaker = 0;
    for (let i = 0; i < known; i++) weaker += 1 / (1 + Math.exp((recent[i] - logarithm) / TIE));
    return Math.max(LEAST, (weaker / known) * Math.min(1, force / GENTLE));
  }
}
