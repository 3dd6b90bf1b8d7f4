import { safeName } from '../../../features/core/paths.ts';
import type { MappingConfig } from '../../../mapping/schema.ts';
import { keysAt, setAt } from '../config/edit.ts';
import { addTo } from '../config/restructure.ts';
import { mappingListPath, mappingsIn, readConfig, unusedName } from '../config/written.ts';
import { DRUM_CHANNEL, pathsOf } from '../text/mappings.ts';
import type { Instrument, Players } from './instrument.ts';

export interface InstrumentPlacement {
  /** The dancer's path segment. If it is omitted, everyone plays. */
  dancer?: string;
  /** The output's name. If the show has no such output, one is added that plays in the dashboard. */
  output: string;
  scene?: string;
}

const playersOf = (dancer: string | undefined): Players =>
  dancer === undefined
    ? { each: '/dancer/*', own: '/dancer/{dancer}', all: '/ensemble', worn: [] }
    : {
        each: `/dancer/${dancer}`,
        own: `/dancer/${dancer}`,
        all: `/dancer/${dancer}`,
        worn: [{ from: '{dancer}', is: dancer }],
      };

/** Finds an unused MIDI channel, so that the instrument's program and expression affect no other instrument. */
function freeChannel(text: string, output: string): number {
  const taken = mappingsIn(text)
    .filter(({ config }) => config.to.output === output)
    .map(({ config }) => config.to.channel ?? 1);
  const free = Array.from({ length: 16 }, (_, i) => i + 1).find(
    (each) => each !== DRUM_CHANNEL && !taken.includes(each),
  );
  if (!free) throw new Error(`Every channel of "${output}" is taken. Add another output for this instrument.`);
  return free;
}

/**
 * Converts a MIDI mapping to mappings that send to addresses: `note` is a pitch to play now, `hit` a strength, `pitch`
 * the pitch for the next hit, and `swell` a value from 0 to 1.
 */
function toAddressMappings(mapping: MappingConfig, root: string, output: string): MappingConfig[] {
  const { to, ...signal } = mapping;
  const { out, ...unscaled } = signal;
  const base = /^\/(dancer|sensor)\//.test(pathsOf(mapping)[0]) ? `${root}/{dancer}` : root;
  const send = (leaf: string, type?: 'int'): MappingConfig['to'] => ({
    output,
    address: `${base}/${leaf}`,
    ...(type && { type }),
  });
  if (to.cc !== undefined) return [{ ...signal, out: [0, 1], to: send('swell') }];
  if (to.note === true) return [{ ...signal, to: send('note', 'int') }];
  const hit = { ...unscaled, to: send('hit') };
  return typeof to.note === 'object' && 'from' in to.note && typeof to.note.from === 'string'
    ? [{ ...to.note, to: send('pitch', 'int') }, hit]
    : [hit];
}

/** Writes an instrument into a config, as mappings. */
export function placeInstrument(
  before: string,
  instrument: Instrument,
  { dancer, output, scene }: InstrumentPlacement,
): string {
  const parts = instrument.parts?.(keysAt(before, ['styles']));
  if (parts) return parts.reduce((each, part) => placeInstrument(each, part, { dancer, output, scene }), before);
  const known = readConfig(before).outputs?.[output];
  let text = known ? before : setAt(before, ['outputs', output], { type: 'midi', port: false });
  const taken = mappingsIn(text).map(({ config }) => config.name);
  const name = unusedName(instrument.name, taken);
  const type = known?.type ?? 'midi';
  let mappings = instrument.mappings(playersOf(dancer));
  if (type === 'midi') {
    const channel = instrument.program ? freeChannel(text, output) : DRUM_CHANNEL;
    if (instrument.program) text = setAt(text, ['outputs', output, 'programs', String(channel)], instrument.program);
    mappings = mappings.map((mapping) => ({ ...mapping, to: { output, channel, ...mapping.to } }));
  } else
    mappings = mappings
      .flatMap((mapping) => toAddressMappings(mapping, `/${safeName(name.toLowerCase())}`, output))
      .map((mapping) => (type === 'osc' ? mapping : { ...mapping, to: { output, address: mapping.to.address } }));
  return mappings.reduce((each, mapping) => addTo(each, mappingListPath(each, scene), { name, ...mapping }), text);
}
