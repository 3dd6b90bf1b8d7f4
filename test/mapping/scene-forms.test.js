import { expect, test } from 'vitest';
import { revisionOf } from '../../src/config/file.ts';
import { parseConfigText } from '../../src/config/load.ts';
import { parseEdit } from '../../src/config/validate.ts';
import { sounding } from '../support/midi.js';
import { rig } from '../support/rig.js';

const ANA = '/dancer/ana/level';
const held = (note) => ({ from: ANA, to: { output: 'synth', note } });

test('a scene is a list or an object, and rewriting it in the other form interrupts nothing', () => {
  const { play, bytes, mapper, load } = rig([], {
    scenes: { one: [held(60)], two: { mappings: [held(72)] }, rest: {} },
  });
  expect(mapper.mappings.map(({ id }) => id)).toEqual(['scenes/one/0', 'scenes/two/mappings/0']);
  mapper.setScene('two');
  play({ [ANA]: 1 });
  expect(sounding(bytes)).toEqual(['1:72']);
  expect([...load({ scenes: { one: { mappings: [held(60)] }, two: [held(72)] } }), ...play()]).toEqual([]);
});

const textWith = (scene) =>
  `{ "version": 1, "outputs": { "synth": { "type": "midi" } },\n"scenes": { "a":\n${scene} } }`;

test.for([
  ['[\n{ "from": "/ensemble/levl", "to": { "output": "synth", "cc": 1 } }]', /show.json:4.*Did you mean/s],
  ['{ "mappings": [\n\n{ "from": "/ensemble/levl", "to": { "output": "synth", "cc": 1 } }] }', /:5.*Did you mean/s],
  ['{ "mappings": [\n{ "from": "/ensemble/level", "to": { "output": "synth", "cc": 500 } }] }', /:4.*at most 119/s],
  ['{\n"mapings": [] }', /:4.*Did you mean "mappings"/s],
  ['3', /:2.*expected a list in \[ \] or an object/s],
])('a problem in the scene %s has its line', ([scene, message]) =>
  expect(() => parseConfigText(textWith(scene), 'show.json')).toThrow(message),
);

test('an edit keeps the form of a scene, and refers to its unchanged mappings by index', () => {
  const text = textWith(JSON.stringify({ mappings: [held(60)] }));
  parseEdit(text, 'show.json', undefined, '');
  expect(parseEdit(`${text} `, 'show.json', undefined, revisionOf(text)).config.scenes.a).toEqual({ mappings: [0] });
});

test('a restored input triggers nothing until it moves, and a controller still follows it', () => {
  const { play, mapper } = rig(
    [
      { from: '/input/cue', is: 2, to: { scene: 'two' } },
      { from: '/input/pad', to: { output: 'synth', note: 60 } },
      { from: '/input/pad', on: 'change', to: { output: 'synth', note: 62 } },
      { from: '/input/pad', to: { output: 'synth', cc: 7 } },
    ],
    { scenes: { one: [], two: [] } },
  );
  mapper.rebase(['/input/cue', '/input/pad']);
  expect(play({ '/input/cue': 2, '/input/pad': 1 }, 5)).toEqual([[0xb0, 7, 127]]);
  expect(mapper.scene).toBe('one');
  play({ '/input/cue': 0, '/input/pad': 0 });
  expect(play({ '/input/cue': 2, '/input/pad': 1 })).toContainEqual([0x90, 60, 96]);
  expect(mapper.scene).toBe('two');
});
