import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { withProtocolTables } from '../scripts/protocol-tables.js';
import { EXAMPLES, examplePath } from '../src/config/examples.ts';
import { jsonSchemaText } from '../src/config/json-schema.ts';
import { loadConfig } from '../src/config/load.ts';
import { parseConfig } from '../src/config/parse.ts';
import { CATALOGUE } from '../src/features/catalogue.ts';
import { ROOT } from './support/needs.js';
import { recordingLog } from './support/scratch.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => join('docs', name)),
]
  .filter((name) => name.endsWith('.md'))
  .map((name) => ({ name, text: readFileSync(join(ROOT, name), 'utf8') }));
const configs = pages.flatMap(({ name, text }) =>
  [...text.matchAll(/```jsonc?\n(.*?)```/gs)].map(([, json], i) => [`${name} #${i + 1}`, json]),
);

test.for(configs)('the config in %s is valid, with no warning', ([, json]) => {
  const [log, errors] = [recordingLog(), []];
  parseConfig(parse(json, errors, { allowTrailingComma: true }), log);
  expect([...errors, ...log.warnings]).toEqual([]);
});

test('every link between pages points to a file that exists', () => {
  const links = pages.flatMap(({ name, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => join(dirname(name), target)),
  );
  expect(links.length).toBeGreaterThan(5);
  expect(links.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (text) =>
  [...text.replace(/```.*?```/gs, '').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link to a section points to a heading that exists', () => {
  const sections = new Set(pages.flatMap(({ name, text }) => anchorsOf(text).map((anchor) => `${name}#${anchor}`)));
  const links = pages.flatMap(({ name, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)#([^)]*)\)/g)].map(([, file, anchor]) => ({
      from: name,
      to: `${file ? join(dirname(name), file) : name}#${anchor}`,
    })),
  );
  expect(links.length).toBeGreaterThan(5);
  expect(links.filter(({ to }) => !sections.has(to))).toEqual([]);
});

test('the features page lists the catalogue, with its ranges, and says the latency and use of each', () => {
  const rows = [...pages.find(({ name }) => name === 'docs/features.md').text.matchAll(/^## .*`(\/.*)`|^\| `.*/gm)];
  let prefix;
  const listed = rows.flatMap(([row, heading]) => {
    prefix = heading ?? prefix;
    if (heading) return [];
    const [names, meaning, range, latency, use] = row.split('|').slice(1, -1);
    expect(
      [meaning, latency, use].every((cell) => cell?.trim()),
      row,
    ).toBe(true);
    return [...names.matchAll(/`(.*?)`/g)].map(([, leaf]) => `${prefix}${leaf}: ${range.trim()}`);
  });
  const rangeOf = ({ kind, range, unit }) =>
    kind === 'name' ? 'name' : `${kind === 'event' ? 'event, ' : ''}${range.join('..')} ${unit}`.trim();
  expect(listed.sort()).toEqual(CATALOGUE.map((feature) => `${feature.path}: ${rangeOf(feature)}`).sort());
});

test('the config page names every key of the features, the sources and the outputs', () => {
  const { features, sources, outputs } = JSON.parse(jsonSchemaText()).properties;
  const keysOf = ({ properties = {} }) =>
    Object.entries(properties).flatMap(([key, inner]) =>
      inner.properties ? keysOf(inner).map((leaf) => `${key}.${leaf}`) : key,
    );
  const keys = [
    features,
    ...[sources, outputs].flatMap(({ additionalProperties }) => additionalProperties.oneOf),
  ].flatMap(keysOf);
  expect(keys).toEqual(expect.arrayContaining(['lag.method', 'bufferMs', 'soundfont']));
  const { text } = pages.find(({ name }) => name === 'docs/config.md');
  expect(keys.filter((key) => !text.includes(`\`${key}\``))).toEqual([]);
});

test.for(EXAMPLES)('config/%s.json is valid, with no warning, and fits the JSON Schema', async (name) => {
  const log = recordingLog();
  const { written } = await loadConfig(examplePath(name), log);
  expect(log.warnings).toEqual([]);
  const fits = new Ajv({ strict: false }).compile(JSON.parse(jsonSchemaText()));
  expect([fits(written), fits({ ...written, mappings: [{ form: '/x' }] })]).toEqual([true, false]);
});

test('config/ holds the examples and the current schema, which `npm run schema` writes', () => {
  expect(readdirSync(join(ROOT, 'config')).sort()).toEqual(
    [...EXAMPLES, 'schema'].map((name) => `${name}.json`).sort(),
  );
  expect(readFileSync(join(ROOT, 'config/schema.json'), 'utf8')).toBe(jsonSchemaText());
});

test('the protocol page lists the current routes and commands, which `npm run schema` writes', () => {
  const { text } = pages.find(({ name }) => name === 'docs/protocol.md');
  expect(withProtocolTables(text.replace(/^\| `(panic|GET \/api\/status)`.*\n/gm, ''))).toBe(text);
});
