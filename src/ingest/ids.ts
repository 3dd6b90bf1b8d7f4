import { createHash } from 'node:crypto';
import { excerpt } from '../base/problem.ts';
import { MAX_SENSORS } from './tally.ts';

export const MAX_ID = 64;

const digestOf = (text: string): string => createHash('sha1').update(text).digest('hex').slice(0, 8);

/** Shortens a long text, and adds a hash to keep it unique. */
export const shortenId = (text: string): string =>
  text.length > MAX_ID ? `${text.slice(0, MAX_ID - 9)}-${digestOf(text)}` : text;

/** The number goes before the limb, as in `ana-2.leftArm`, so that the id names another dancer and not another limb. */
export const withNumber = (id: string, n: number): string =>
  n === 1 ? id : id.replace(/(\.\p{L}[^.]*)?$/u, `-${n}$&`);

/** Truncates long ids, and keeps ids distinct that differ only in the truncated part. */
export class Ids {
  /** Maps each truncated id to the full id that first used it. */
  private readonly owners = new Map<string, string>();

  constructor(private readonly warn: (message: string) => void) {}

  of(whole: string): string {
    if (whole.length < MAX_ID) return whole;
    const [cut, own] = [whole.slice(0, MAX_ID), shortenId(whole)];
    if (!this.owners.has(cut) && this.owners.size < MAX_SENSORS) {
      this.owners.set(cut, own);
      if (cut !== whole) this.warn(`the id ${excerpt(whole)} is cut to ${MAX_ID} characters. Shorten it.`);
    }
    if (this.owners.get(cut) === own) return cut;
    const id = cut === whole ? shortenId(`${whole} `) : own;
    this.warn(
      `two ids begin with the same ${MAX_ID} characters, so the later one is ${id}. Shorten them, or they may swap.`,
    );
    return id;
  }
}
