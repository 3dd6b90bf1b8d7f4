import { safeName } from '../../features/core/paths.ts';
import type { MappingConfig } from '../schema.ts';
import type { Part } from './instrument.ts';
import { INSTRUMENTS } from './list.ts';
import type { InstrumentConfig } from './schema.ts';

/** What an instrument's mappings depend on, apart from its own entry. */
export interface Placement {
  /** The channel of each part. Empty for an output with addresses. */
  channels: readonly number[];
  styles: readonly string[];
}

const cache = new WeakMap<InstrumentConfig, { placementKey: string; mappings: MappingConfig[] }>();

const withoutUndefined = <Given extends object>(given: Given): Given =>
  Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) as Given;

export const partsOf = (config: InstrumentConfig, styles: readonly string[]): Part[] =>
  INSTRUMENTS[config.instrument].parts(config, styles);

/** Adds the user's settings that apply on every kind of output. */
function withSettings({ to, ...mapping }: MappingConfig, config: InstrumentConfig): MappingConfig {
  const { name = config.instrument, mute, solo, when = [], density, octave, output } = config;
  const conditions = [mapping.when ?? [], when].flat();
  const budget = mapping.budget && withoutUndefined({ ...mapping.budget, density });
  const transpose = octave && to.pattern ? 12 * octave : undefined;
  return withoutUndefined({
    name,
    ...mapping,
    when: conditions.length > 0 ? conditions : undefined,
    budget,
    mute,
    solo,
    to: withoutUndefined({ output, ...to, transpose }),
  });
}

function onChannel(mapping: MappingConfig, config: InstrumentConfig, part: Part, channel: number): MappingConfig {
  const defaults = INSTRUMENTS[config.instrument];
  if (mapping.to.note === undefined) return mapping;
  const { sound = part.sound ?? defaults.sound, volume = defaults.volume, pan = defaults.pan } = config;
  return { ...mapping, to: withoutUndefined({ ...mapping.to, channel, sound, volume, pan }) };
}

function atAddresses(mapping: MappingConfig, config: InstrumentConfig, part: Part): MappingConfig[] {
  const { ofEachDancer, ...leaves } = INSTRUMENTS[config.instrument].addresses;
  const { name, mute, solo } = mapping;
  const { output, expression, ...notes } = mapping.to;
  const root = `/${safeName((part.name ?? config.name ?? config.instrument).toLowerCase())}`;
  const base = ofEachDancer ? `${root}/{dancer}` : root;
  const addressOf = (leaf: string | undefined): string | undefined => leaf && `${base}/${leaf}`;
  const [address, velocityAddress] = [leaves.pitch, leaves.velocity].map(addressOf);
  const sent: MappingConfig[] = [];
  if (address ?? velocityAddress)
    sent.push({
      ...mapping,
      to: withoutUndefined({ output, address, velocityAddress, ...notes, volume: config.volume }),
    });
  if (leaves.gate) sent.push({ ...mapping, to: { output, address: addressOf(leaves.gate) } });
  if (typeof expression === 'object') {
    const to = { output, address: addressOf(leaves.expression) };
    sent.push(withoutUndefined({ name, ...expression, when: config.when, mute, solo, to }));
  }
  return sent;
}

/** The mappings that an instrument stands for. They are cached, because an edit reuses most config objects. */
export function expandInstrument(config: InstrumentConfig, placement: Placement): MappingConfig[] {
  const placementKey = JSON.stringify(placement);
  const cached = cache.get(config);
  if (cached?.placementKey === placementKey) return cached.mappings;
  const mappings = partsOf(config, placement.styles).flatMap((part, i) =>
    part.mappings.flatMap((template) => {
      const mapping = withSettings(template, config);
      if (INSTRUMENTS[config.instrument].playsFiles) return mapping;
      const channel = placement.channels[i];
      return channel === undefined ? atAddresses(mapping, config, part) : onChannel(mapping, config, part, channel);
    }),
  );
  // A program may change its own config in place.
  if (Object.isFrozen(config))
    cache.set(config, { placementKey, mappings: mappings.map((each) => Object.freeze(each)) });
  return mappings;
}
