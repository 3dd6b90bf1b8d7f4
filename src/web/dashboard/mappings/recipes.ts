// Ready-made messages for programs that have fixed OSC addresses. An output is recognized by its port or its name.

import type { JSONPath } from 'jsonc-parser';
import type { MappingConfig, TargetConfig } from '../../../mapping/schema.ts';
import { TRIGGER_KEYS } from '../../../mapping/trigger-keys.ts';
import { setOrRemove } from '../config/edit.ts';
import { type Connection, readConfig, valueAt } from '../config/written.ts';
import { isEvent } from './targets.ts';

export const QLAB_PORT = 53000;
export const ABLETON_OSC_PORT = 11000;

export interface Recipe extends Pick<TargetConfig, 'type'> {
  title: string;
  address: string;
  args: (number | true)[];
  /** The range of the value. A recipe without one is sent once at each trigger. */
  out?: [number, number];
  /** Explains the address and the arguments. */
  hint: string;
}

const CUE_NUMBER = "Put the cue's number in the address, in place of 1.";
const counted = (what: string): string => `The arguments are ${what}. Live counts from 0.`;
const liveValue = (title: string, path: string, ids: string[], out: [number, number]): Recipe => ({
  title,
  address: `/live/${path}`,
  args: [...ids.map(() => 0), true],
  type: [...ids.map(() => 'int' as const), 'float'],
  out,
  hint: ids.length > 0 ? counted(`${ids.join(', ')} and the value`) : 'The argument is the value.',
});

const PROGRAMS: { name: RegExp; port: number; recipes: Recipe[] }[] = [
  {
    name: /qlab/i,
    port: QLAB_PORT,
    recipes: [
      { title: 'Start a cue', address: '/cue/1/start', args: [], hint: CUE_NUMBER },
      { title: 'Stop a cue', address: '/cue/1/stop', args: [], hint: CUE_NUMBER },
      { title: 'GO', address: '/go', args: [], hint: 'It starts the cue at the playhead.' },
      { title: "A cue's level", address: '/cue/1/sliderLevel/0/live', args: [true], out: [-60, 0], hint: CUE_NUMBER },
    ],
  },
  {
    name: /ableton/i,
    port: ABLETON_OSC_PORT,
    recipes: [
      // Live's fader is at 0 dB at 0.85.
      liveValue("A track's volume", 'track/set/volume', ['the track'], [0, 0.85]),
      liveValue("A track's pan", 'track/set/panning', ['the track'], [-1, 1]),
      liveValue("A track's send", 'track/set/send', ['the track', 'the send'], [0, 1]),
      liveValue(
        "A device's parameter",
        'device/set/parameter/value',
        ['the track', 'the device', 'the parameter'],
        [0, 1],
      ),
      liveValue('The tempo', 'song/set/tempo', [], [60, 140]),
      {
        title: 'Fire a clip',
        address: '/live/clip/fire',
        args: [0, 0],
        type: 'int',
        hint: counted('the track and the clip'),
      },
      {
        title: 'Fire a scene',
        address: '/live/scene/fire',
        args: [0],
        type: 'int',
        hint: 'The argument is the scene. Live counts from 0.',
      },
    ],
  },
];

export const recipesFor = (name: string, output: Connection | undefined): Recipe[] =>
  (output?.type === 'osc' && PROGRAMS.find((each) => each.port === output.port || each.name.test(name))?.recipes) || [];

/** Finds the recipe that an address came from, whatever cue number it has now. */
export const recipeOf = (address: string | undefined, recipes: Recipe[]): Recipe | undefined =>
  recipes.find((recipe) => recipe.address === address?.replace(/^\/cue\/[^/]+/, '/cue/1'));

/** The recipe that suits a new mapping: one that is sent once for an event, and otherwise the program's first. */
export const firstRecipe = (mapping: MappingConfig, recipes: Recipe[]): Recipe | undefined =>
  isEvent(mapping) ? recipes.find(({ out }) => !out) : recipes.at(0);

/** Makes a mapping send a recipe's message, and keeps those of its settings that still apply. */
export function applyRecipe(before: string, path: JSONPath, { address, args, type, out }: Recipe): string {
  const mapping = valueAt(readConfig(before), path) as MappingConfig;
  const changes: [JSONPath, unknown][] = [
    [['to', 'address'], address],
    [['to', 'args'], args],
    [['to', 'type'], type],
    [['scale'], undefined],
    [['out'], address.endsWith('/tempo') && String(mapping.from).endsWith('/tempo') ? undefined : out],
  ];
  if (out && !isEvent(mapping)) {
    changes.push(...TRIGGER_KEYS.map((key): [JSONPath, unknown] => [[key], undefined]));
    // Without this, every dancer would move the same control to a different value.
    if (String(mapping.from).includes('*')) changes.push([['combine'], mapping.combine ?? 'mean']);
  }
  if (!out) changes.push([['minIntervalMs'], mapping.minIntervalMs ?? 1000]);
  return changes.reduce((text, [keys, value]) => setOrRemove(text, [...path, ...keys], value), before);
}
