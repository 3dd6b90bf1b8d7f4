// Edits that add an instrument, or replace one with its mappings.
import type { JSONPath } from 'jsonc-parser';
import { orderedRecord } from '../../../base/key-order.ts';
import { convertToMappings as mappingsOf, type Playable } from '../../../mapping/entries.ts';
import type { InstrumentConfig } from '../../../mapping/instruments/schema.ts';
import { keysAt, removeAt, setAt } from '../config/edit.ts';
import { addTo, moveLastAfter } from '../config/restructure.ts';
import { instrumentsIn, mappingListPath, readConfig, unusedName } from '../config/written.ts';
import { capitalize } from '../text/labels.ts';

/** The name of the audio output that is added to a show that needs one. */
export const SPEAKERS = 'speakers';

/** Adds an audio output of this name, unless the show has an output with it. */
export const withOutput = (text: string, name: string): string =>
  keysAt(text, ['outputs']).includes(name) ? text : setAt(text, ['outputs', name], { type: 'audio' });

/** Adds an instrument. A second one of its kind gets a name, so that the two have different OSC addresses and tracks. */
export function addInstrument(before: string, config: InstrumentConfig, scene: string | undefined): string {
  const text = withOutput(before, config.output);
  const heardWith = instrumentsIn(text).filter((each) => scene === undefined || (each.scene ?? scene) === scene);
  const title = config.name ?? capitalize(config.instrument);
  const name = unusedName(
    title,
    heardWith.map((each) => capitalize(each.config.name ?? each.config.instrument)),
  );
  return addTo(text, mappingListPath(text, scene), name === title ? config : { ...config, name });
}

/** Replaces an instrument with the mappings that it stands for. */
export function convertToMappings(text: string, path: JSONPath): string {
  const config = readConfig(text) as Record<string, Record<string, unknown>>;
  // Channels are given out in the order of the text, which a parsed object does not keep for names such as "1".
  const inOrder = (key: string): unknown => orderedRecord(keysAt(text, [key]).map((name) => [name, config[key][name]]));
  const playable = {
    mappings: [],
    ...config,
    outputs: inOrder('outputs'),
    scenes: inOrder('scenes'),
    styles: inOrder('styles'),
  };
  const mappings = mappingsOf(playable as unknown as Playable, path);
  if (mappings.length === 0) throw new Error('This instrument plays nothing yet, so there is nothing to convert.');
  const list = path.slice(0, -1);
  return removeAt(
    mappings.reduceRight((each, mapping) => moveLastAfter(addTo(each, list, mapping), path), text),
    path,
  );
}
