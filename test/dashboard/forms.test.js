import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { dancerColours } from '../../src/base/palette.ts';
import { examplePath } from '../../src/config/examples.ts';
import { jsonSchemaText } from '../../src/config/json-schema.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { CATALOGUE } from '../../src/features/catalogue.ts';
import { PLACEHOLDER } from '../../src/features/core/paths.ts';
import { FILE_KINDS } from '../../src/mapping/audio/schema.ts';
import { withoutDemo } from '../../src/web/dashboard/config/demo.ts';
import { keysAt, setAt, swapAt } from '../../src/web/dashboard/config/edit.ts';
import { duplicate, moveToScene, remove, rename } from '../../src/web/dashboard/config/restructure.ts';
import { mappingsIn, readConfig } from '../../src/web/dashboard/config/written.ts';
import { featureOptions } from '../../src/web/dashboard/forms/feature-options.ts';
import { initialValueOfVariant } from '../../src/web/dashboard/forms/initial-values.ts';
import { CONFIG, MAPPING, resolve, typesIn, variantFor, variantsOf } from '../../src/web/dashboard/forms/schema.ts';
import { applyRecipe, recipesFor } from '../../src/web/dashboard/mappings/recipes.ts';
import { CUE_KINDS, firstMapping, KINDS, keysFor, MELODY, retarget } from '../../src/web/dashboard/mappings/targets.ts';
import { addWekinatorInput } from '../../src/web/dashboard/mappings/wekinator.ts';
import { SixSideCapture } from '../../src/web/dashboard/sensors/six-side-capture.ts';
import { describeFeature } from '../../src/web/dashboard/text/features.ts';
import { simplifyConfigError } from '../../src/web/dashboard/text/labels.ts';
import { describeMapping, formatReading } from '../../src/web/dashboard/text/mappings.ts';

const outputs = {
  synth: { type: 'midi' },
  speakers: { type: 'audio' },
  max: { type: 'osc', port: 9000 },
  page: { type: 'ws' },
};
const showOf = (...mappings) => JSON.stringify({ version: 1, outputs, scenes: { one: [] }, mappings }, null, 2);

/** The errors that Tutti would report for a config's text. */
function refusalOf(text) {
  try {
    parseConfig(readConfig(text));
    return undefined;
  } catch (error) {
    return error.message;
  }
}

describe('the forms', () => {
  test('use the current config schema', () => expect(CONFIG).toEqual(JSON.parse(jsonSchemaText())));

  test('have a control and a valid initial value for every variant of every mapping key', () => {
    const ajv = new Ajv({ strict: false }).addSchema({ definitions: CONFIG.definitions }, 'config');
    const referring = (schema) => JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"config#/'));
    const seen = new Set();
    function visit(schema, key) {
      for (const variant of variantsOf(schema)) {
        const id = key + JSON.stringify(variant);
        if (seen.has(id)) continue;
        seen.add(id);
        const example = initialValueOfVariant(variant, key);
        expect([key, variantFor(schema, example)?.shape]).toEqual([key, variant.shape]);
        // An output, a scene and a file are picked from the show's own.
        if (!['to', 'output', 'scene', 'mapping', ...FILE_KINDS].includes(key))
          expect([key, example, ajv.validate(referring(schema), example)]).toEqual([key, example, true]);
        for (const [name, inner] of Object.entries(variant.properties ?? {})) visit(inner, name);
        for (const inner of [variant.items, variant.additionalProperties].flat()) if (inner) visit(inner, key);
      }
    }
    visit(MAPPING, 'mapping');
    expect(seen.size).toBeGreaterThan(80);
  });

  test('can show every key of every source and output', () => {
    const keys = ['sources', 'outputs'].flatMap((section) =>
      [...typesIn(section).values()].flatMap(({ properties }) => Object.entries(properties)),
    );
    const unshown = keys.filter(([key, schema]) =>
      variantsOf(schema).some((each) => !variantFor(schema, initialValueOfVariant(each, key))),
    );
    expect([keys.length > 100, unshown]).toEqual([true, []]);
  });

  test('offer every target key for some kind of target, including a key that they do not know', () => {
    const all = [...Object.keys(resolve(MAPPING.properties.to).properties), 'novel'];
    const offered = Object.keys(KINDS).flatMap((kind) => [kind, ...keysFor(kind, all)]);
    expect(all.filter((key) => !offered.includes(key))).toEqual(['output', 'velocityAddress']);
  });

  test('offer each feature of the catalogue with a distinct description, and map it to any output', () => {
    const offers = featureOptions([{ path: '/dancer/ana/novel', kind: 'number' }]).map(({ path }) => path);
    const paths = CATALOGUE.map(({ path }) => path.replace(PLACEHOLDER, '*'));
    expect(offers.toSorted()).toEqual([...paths, '/dancer/*/novel'].sort());
    expect(new Set(offers.map((path) => describeFeature(path))).size).toBe(offers.length);
    const mappings = paths.flatMap((path) =>
      Object.entries(outputs).map(([name, { type }]) => firstMapping(path, name, type)),
    );
    expect(refusalOf(showOf(...mappings))).toBeUndefined();
  });

  test('gather movements for Wekinator in one list, with a place for each dancer', () => {
    const present = ['/dancer/ana/level', '/dancer/ben/level', '/ensemble/sync'];
    const start = setAt(showOf(), ['outputs', 'wek'], { type: 'osc', port: 6448, rate: 30, steady: true });
    const first = addWekinatorInput(start, '/ensemble/sync', 'wek', undefined, present);
    const { text, path } = addWekinatorInput(first.text, '/dancer/*/level', 'wek', 'one', present);
    expect([refusalOf(text), path, readConfig(text).mappings]).toEqual([
      undefined,
      ['mappings', 0],
      [{ from: ['/ensemble/sync', '/dancer/*/level'], places: 2, to: { output: 'wek', address: '/wek/inputs' } }],
    ]);
    expect(addWekinatorInput(text, '/ensemble/leader', 'wek', undefined, present)).toBeUndefined();
    expect(addWekinatorInput(text, '/ensemble/sync', 'max', undefined, present)).toBeUndefined();
  });

  test('turn any mapping into any ready-made message for QLab or AbletonOSC, with a valid result', () => {
    const recipes = [53000, 11000].flatMap((port) => recipesFor('max', { type: 'osc', port }));
    expect([recipes.length > 8, recipesFor('max', outputs.max)]).toEqual([true, []]);
    for (const from of ['/dancer/*/level', '/dancer/*/hit', '/ensemble/tempo'])
      for (const first of recipes)
        for (const second of recipes) {
          const text = [first, second].reduce(
            (each, recipe) => applyRecipe(each, ['mappings', 0], recipe),
            showOf(firstMapping(from, 'max', 'osc')),
          );
          expect([from, first.title, second.title, refusalOf(text)]).toEqual([
            from,
            first.title,
            second.title,
            undefined,
          ]);
        }
  });

  test('convert any kind of target into any other, with a valid result', () => {
    const outputOf = (kind) => (CUE_KINDS.includes(kind) ? undefined : kind === 'address' ? 'max' : 'speakers');
    const kinds = [MELODY, ...Object.keys(KINDS)];
    function become(text, kind) {
      const changed = retarget(text, ['mappings', 0], kind, outputOf(kind));
      return FILE_KINDS.includes(kind) ? setAt(changed, ['mappings', 0, 'to', kind], 'wood.wav') : changed;
    }
    const starts = ['/dancer/*/level', '/dancer/*/hit'].map((from) =>
      showOf({ from, above: 0.3, minIntervalMs: 90, to: { output: 'synth', note: 60, velocity: 80 } }),
    );
    for (const start of starts)
      for (const from of kinds)
        for (const to of kinds)
          expect([from, to, refusalOf(become(become(start, from), to))]).toEqual([from, to, undefined]);
  });
});

describe('text', () => {
  test.for([
    [{ from: '/dancer/*/level', to: { output: 'synth', cc: 74 } }, "Each dancer's level → Synth, controller 74"],
    [
      { from: '/ensemble/upperLower', to: { output: 'max', address: '/pan' } },
      "The ensemble's arms against legs → Max, /pan",
    ],
    [{ from: '/dancer/ana/leftArm/hit', to: { output: 'kit', note: 61 } }, "Ana's left arm hits → Kit, note Db4"],
    [{ from: '/pair/ana/ben/lag', above: 100, to: { scene: 'canon' } }, "Ana and ben's lag above 100 ms → Scene canon"],
  ])('a mapping is a sentence: %j', ([mapping, sentence]) => expect(describeMapping(mapping)).toBe(sentence));

  test('readings are rounded and have units or note names', () => {
    const pan = { from: '/ensemble/upperLower', to: { cc: 10 } };
    const tune = { from: '/sensor/*/pitch', to: { note: true } };
    expect(formatReading(pan, { input: 0.000467, value: 83.6, range: [-0.0015, 0.0015] })).toBe('66% → 84');
    expect(formatReading(tune, { input: -5.67, value: 63, range: [60, -60] })).toBe('-6° → Eb4');
  });

  test("a config error names the form's field instead of a line number", () =>
    expect(simplifyConfigError('show.json:3:9: scenes["act one"][0].to.cc: is missing.')).toBe(
      'Controller is missing.',
    ));
});

describe('restructuring', () => {
  const text = `{
  "version": 1,
  "scene": "prologue",
  "mappings": [
    // Cue.
    { "from": "/ensemble/still", "to": { "scene": "prologue" } },
    { "name": "b", "from": "/ensemble/sync", "to": { "scene": "2" } }
  ],
  "scenes": {
    // Slow.
    "prologue": [],
    "2": []
  }
}`;

  test('scenes keep the order of the file, and their comments', () => {
    expect(keysAt(setAt(text, ['scenes', '1'], []), ['scenes'])).toEqual(['prologue', '2', '1']);
    expect(swapAt(text, ['scenes', '2'], ['scenes', 'prologue'])).toMatch(
      '{\n    "2": [],\n    // Slow.\n    "prologue": []\n  }',
    );
  });

  test('a scene that is renamed or removed leaves no dangling reference', () => {
    expect(rename(text, 'scene', 'prologue', 'dawn')).toBe(text.replaceAll('prologue', 'dawn'));
    expect(() => rename(text, 'scene', 'prologue', '2')).toThrow('is taken');
    const rest = remove(text, 'scene', 'prologue');
    expect([refusalOf(rest), mappingsIn(rest).length]).toEqual([undefined, 1]);
  });

  test('a mapping is moved and copied as it is written, with its comment', () => {
    const moved = moveToScene(text, ['mappings', 0], '2');
    expect(moved).toMatch('"mappings": [\n    { "name": "b"');
    expect(moved).toMatch(
      '"2": [\n      // Cue.\n      { "from": "/ensemble/still", "to": { "scene": "prologue" } }\n    ]',
    );
    expect(mappingsIn(duplicate(text, ['mappings', 0])).map(({ config }) => config.name)).toEqual([
      undefined,
      undefined,
      'b',
    ]);
  });

  test("the demo's mappings and comments are removed, and the user's are kept", () => {
    const demo = readFileSync(examplePath('sensemble'), 'utf8');
    const own = { from: '/ensemble/level', to: { output: 'synth', cc: 1 } };
    const rest = withoutDemo(setAt(demo, ['mappings', 99], own).replace('{', '{\n  // Mine.'), demo);
    expect([readConfig(rest).mappings, rest.match(/\/\/.*/g)]).toEqual([[own], ['// Mine.']]);
  });
});

test('a side counts for calibration only while the sensor lies still and level on it', () => {
  const sides = new SixSideCapture();
  let time = 0;
  const hold = (seconds, reading) => {
    for (let i = 0; i < 30 * seconds; i++) sides.add([time++ / 30, ...reading(i)]);
  };
  hold(1, () => [1, 0, 0]);
  hold(3, () => [0, 0.7, 0.7]);
  hold(3, (i) => [0, 1 + 0.2 * (i % 2), 0]);
  hold(2, () => [0.03, 0, -1.1]);
  expect(sides.rows.map(Boolean)).toEqual([false, false, false, false, false, true]);
});

test("a dancer's colour does not depend on the other dancers or on their order", () => {
  const names = Array.from({ length: 30 }, (_, i) => `dancer ${String.fromCharCode(97 + i)}`);
  expect(new Set(dancerColours(names).values()).size).toBe(30);
  expect(dancerColours(names.toReversed())).toEqual(dancerColours(names));
  expect(dancerColours(['sim3']).get('sim3')).toBe(dancerColours(['sim1', 'sim2', 'sim3']).get('sim3'));
});
