// Wekinator takes one message, which must always have the same inputs in the same order.
import type { JSONPath } from 'jsonc-parser';
import { matcher } from '../../../features/core/paths.ts';
import { templatesFor } from '../../../features/lookup.ts';
import { setAt } from '../config/edit.ts';
import { addTo, lengthAt } from '../config/restructure.ts';
import { mappingListPath, mappingsIn, readConfig } from '../config/written.ts';
import { sendsList } from './targets.ts';

export const WEKINATOR_PORT = 6448;
const ADDRESS = '/wek/inputs';
const MAX_PLACES = 256;

/**
 * Adds a feature to the single list that is sent to a Wekinator output. Returns undefined if the output is not
 * Wekinator's or the feature is not numeric.
 * @param present The paths of all current features. A wildcard gets one place in the list for each path that it
 * matches.
 */
export function addWekinatorInput(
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
      sendsList(config),
  );
  if (!list)
    return {
      text: addTo(text, mappingListPath(text, scene), { from: [from], places, to: { output, address: ADDRESS } }),
      path: [...mappingListPath(text, scene), lengthAt(text, mappingListPath(text, scene))],
    };
  const longer = addTo(text, [...list.path, 'from'], from);
  const hasEnoughPlaces = (list.config.places ?? 0) >= places;
  return { text: hasEnoughPlaces ? longer : setAt(longer, [...list.path, 'places'], places), path: list.path };
}
