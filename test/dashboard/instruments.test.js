import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { examplePath } from '../../src/config/examples.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { PIECES } from '../../src/config/pieces.ts';
import { entriesOf } from '../../src/mapping/entries.ts';
import { relocate } from '../../src/web/dashboard/config/relocate.ts';
import { remove, rename } from '../../src/web/dashboard/config/restructure.ts';
import { instrumentsIn, readConfig } from '../../src/web/dashboard/config/written.ts';
import { changeChords, heardHarmony, setKey } from '../../src/web/dashboard/harmony/edits.ts';
import { addInstrument, convertToMappings } from '../../src/web/dashboard/instruments/edits.ts';
import { applyPiece } from '../../src/web/dashboard/shows/apply-piece.ts';

const TEXT = `{
  "version": 1,
  "outputs": { "synth": { "type": "midi" }, "max": { "type": "osc", "port": 9000 } },
  "harmony": { "key": "A minor", "chords": ["Am", "Dm", "Em"] },
  "mappings": [
    // Mine.
    { "instrument": "strings", "output": "synth", "volume": 0.4 },
    { "instrument": "drums", "output": "max" }
  ],
  "scenes": {
    "dawn": [{ "instrument": "piano", "output": "synth", "dancers": ["ana"] }],
    "dusk": { "harmony": { "key": "D dorian" }, "mappings": [{ "instrument": "chord", "output": "synth" }] }
  }
}`;

const played = (text) => entriesOf(parseConfig(readConfig(text))).map(({ config, scene }) => [scene, config]);
const heard = (text, scene) => heardHarmony(parseConfig(readConfig(text)), scene);

describe('instruments', () => {
  test('converting any of them leaves the same mappings playing, in the same order, and keeps the comments', () => {
    for (const { path } of instrumentsIn(TEXT)) {
      const text = convertToMappings(TEXT, path);
      expect([instrumentsIn(text).length, text.includes('// Mine.'), played(text)]).toEqual([3, true, played(TEXT)]);
    }
  });

  test('a second one of a kind is named only if the two play together', () => {
    const piano = { instrument: 'piano', output: 'synth' };
    const namesAfterAdding = (scene) =>
      instrumentsIn(addInstrument(TEXT, piano, scene)).flatMap(({ config }) => config.name ?? []);
    expect(['dawn', 'dusk', undefined].map(namesAfterAdding)).toEqual([['Piano 2'], [], ['Piano 2']]);
  });

  test('they follow a renamed output, go with a removed one, and are found after a move', () => {
    expect(rename(TEXT, 'output', 'synth', 'rack')).toBe(TEXT.replaceAll('synth', 'rack'));
    const rest = remove(TEXT, 'output', 'synth');
    expect(instrumentsIn(rest).map(({ config }) => config.instrument)).toEqual(['drums']);
    expect([1, 0].map((i) => relocate(['mappings', i, 'volume'], TEXT, rest))).toEqual([
      ['mappings', 0, 'volume'],
      undefined,
    ]);
  });
});

describe('harmony', () => {
  test("a scene's new key takes the chosen chords along, and leaves the rest of the show alone", () => {
    const text = setKey(TEXT, 'dawn', 'A major');
    expect(heard(text, 'dawn')).toEqual({ key: 'A major', chords: ['A', 'D', 'E'] });
    expect([undefined, 'dusk'].map((scene) => heard(text, scene))).toEqual([heard(TEXT), heard(TEXT, 'dusk')]);
  });

  test("a key whose chords were not chosen plays the new key's own", () =>
    expect(readConfig(setKey(TEXT, 'dusk', 'D major')).scenes.dusk.harmony).toEqual({ key: 'D major' }));

  test('a changed chord does not change a key that was only implied', () => {
    const text = '{\n  "version": 1,\n  "mappings": [],\n  "seed": 2\n}';
    const changed = changeChords(text, undefined, (chords) => chords.with(0, 'E'));
    expect([heard(changed).key, heard(changed).chords[0]]).toEqual([heard(text).key, 'E']);
    expect(Object.keys(readConfig(changed))).toEqual(['version', 'harmony', 'mappings', 'seed']);
  });
});

test.for(PIECES)("the piece $name replaces a show's music, and opens no port that the show had not", ({ name }) => {
  const piece = readFileSync(examplePath(name), 'utf8');
  const own = {
    version: 1,
    sources: { in: { type: 'osc' } },
    outputs: { speakers: { type: 'ws' }, hall: { type: 'audio' } },
  };
  const [kept, empty] = [own, { version: 1 }].map((show) => applyPiece(JSON.stringify(show, null, 2), piece));
  expect(readConfig(kept)).toMatchObject(own);
  expect(played(kept)).toEqual(played(piece.replaceAll('"speakers"', '"hall"')));
  expect([played(empty), Object.values(readConfig(empty).sources).map(({ type }) => type)]).toEqual([
    played(piece),
    ['simulate'],
  ]);
});
