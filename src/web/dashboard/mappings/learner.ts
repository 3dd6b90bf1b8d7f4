// Wekinator takes one message, which must always have the same inputs in the same order.
import type { JSONPath } from 'jsonc-parser';
import { matcher } from '../../../features/core/paths.ts';
import { templatesFor } from '../../../features/lookup.ts';
import { addTo, lengthAt } from '../config/arranging.ts';
import { setAt } from '../config/edit.ts';
import { listOf, mappingsIn, readConfig } from '../config/written.ts';

export const WEKINATOR_PORT = 6448;
const ADDRESS = '/wek/inputs';
const MAX_PLACES = 256;

/**
 * Adds a movement to the one list that an output to Wekinator sends. Nothing for another output, or for what is no number.
 * @param present The paths of the cast's features. A wildcard gets a place for each that it matches.
 */
export function addInput(
  text: string,
  from: string,
  output: string,
  scene: string | undefined,
  present: readonly string[],
): { text: string; path: JSONPath } | undefined {
  const to = readConfig(text).outputs?.[output];
  const isWekinator = to?.type === 'osc' && (to.port === WEKINATOR_PORT || /wekinator/i.test(output));
  if (!isWekinator || (templatesFor(from)[0]?.kind ?? 'number') !== 'number') return undefined;
  const places = from.includes('*') ? Math.min(present.filter(matcher([from])).length || 1, MAX_PLACES) : 1;
  const list = mappingsIn(text).find(
    ({ config, scene: own }) =>
      (own === undefined || own === scene) &&
      config.to.output === output &&
      config.to.address === ADDRESS &&
      Array.isArray(config.from) &&
      !config.combine,
  );
  if (!list)
    return {
      text: addTo(text, listOf(scene), { from: [from], places, to: { output, address: ADDRESS } }),
      path: [...listOf(scene), lengthAt(text, listOf(scene))],
    };
  const longer = addTo(text, [...list.path, 'from'], from);
  const isRoomy = (list.config.places ?? 0) >= places;
  return { text: isRoomy ? longer : setAt(longer, [...list.path, 'places'], places), path: list.path };
}
