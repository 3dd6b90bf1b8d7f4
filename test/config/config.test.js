import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.ts';
import { recordingLog, scratch } from '../support/scratch.js';

const outputs = { synth: { type: 'midi' }, max: { type: 'osc', port: 9000 } };
const mapping = (keys) => ({
  dancers: { ana: { leftArm: '1' }, ben: { leftArm: '2' } },
  outputs,
  mappings: [{ from: '/ensemble/activity', to: { output: 'synth', cc: 1 }, ...keys }],
});
const load = (content, log) => loadConfig(scratch().write('show.json', content), log);

test.for([
  [{ version: undefined }, 'version: is missing. Expected 1.'],
  [{ mapings: [] }, 'mapings: unknown key. Did you mean "mappings"?'],
  [{ colour: 1 }, 'colour: unknown key. Choose from: version, sources,'],
  [{ outputs: { a: { type: 'osc', port: 1, hots: 'x' } } }, 'unknown key. Did you mean "host"?'],
  [{ sources: { a: { type: 'camera' } } }, /found "camera"\.$/],
  [{ features: { lag: { windwMs: 5 } } }, 'features.lag.windwMs: unknown key. Did you mean "windowMs"?'],
  [{ features: { rate: '100' } }, 'features.rate: expected a number, found "100". Remove the quotes.'],
  [{ sources: { a: { type: 'seral' } } }, /sources\.a\.type: expected one of .* Did you mean "serial"\?/],
  [{ sources: { a: { type: 'serial' } } }, 'sources.a.path: is missing.'],
  [{ sources: { a: { type: 'serial', path: 'x', format: 'wax33' } } }, 'Did you mean "wax3"?'],
  [{ dancers: { ana: { leftArm: '1' }, ben: { leftArm: 1 } } }, `dancers.ben.leftArm: sensor "1" is already on ana's`],
  [{ outputs: { a: { type: 'osc', port: 70000 } } }, 'outputs.a.port: expected at most 65535, found 70000.'],
  [{ outputs: { a: { type: 'osc', port: 1, publish: ['/ensemle/*'] } } }, 'Did you mean "/ensemble/*"?'],
  [mapping({ from: '/ensemble/activty' }), /mappings\[0\]\.from: .*Did you mean "\/ensemble\/activity"\?/],
  [mapping({ from: '/dancer/anna/activity' }), 'there is no dancer "anna". Did you mean "ana"?'],
  [mapping({ from: '/pair/ben/ana/lag' }), 'Did you mean "/pair/ana/ben/lag"?'],
  [mapping({ from: '/ensemble/limb' }), '/ensemble/limb is a name'],
  [mapping({ in: [1, 1] }), 'mappings[0].in: the two ends are the same.'],
  [mapping({ to: { output: 'syth', cc: 1 } }), 'there is no output "syth". Did you mean "synth"?'],
  [mapping({ to: { output: 'synth', cc: 1, channel: 0 } }), 'mappings[0].to.channel: expected at least 1, found 0.'],
  [mapping({ to: { output: 'max', cc: 1 } }), '"max" is not a MIDI output.'],
  [mapping({ to: { output: 'max', address: '/a/{dancer}' } }), 'gives no {dancer}.'],
  [mapping({ to: { output: 'max', address: 'no slash' } }), 'it begins with /'],
])('%j is refused with its line number and how to fix it', async ([keys, message]) => {
  const loading = load({ version: 1, ...keys });
  await expect(loading).rejects.toThrow(message);
  await expect(loading).rejects.toThrow(/show\.json:\d+:\d+: /);
});

test.for([
  ['', 'is empty'],
  ['{\n  "version": 1\n  "outputs": {}\n}', /show\.json:3:3: .*a comma is missing/],
  ['{"version": 1, "version": 1}', '"version" is given twice'],
  ['{“version”: 1}', 'straight double quotes'],
  ['['.repeat(100_000), 'nested'],
  ['time,sensor,ax,ay,az\n0,a,0,0,1\n', 'is a recording, not a config'],
])('text that is not a config is refused (%#)', async ([text, message]) => {
  await expect(load(text)).rejects.toThrow(message);
});

const EDITED = '// Zoë\r\n{ "version": 1, /* the cast */ "dancers": { "Zoë": { "leftArm": 7, }, }, }\r\n';

test.for([
  ['comments and trailing commas', Buffer.from(EDITED)],
  ['a byte-order mark', Buffer.from(`\ufeff${EDITED}`)],
  ['UTF-16', Buffer.from(`\ufeff${EDITED}`, 'utf16le')],
  ['Windows-1252', Buffer.from(EDITED, 'latin1')],
])('a config with %s is read', async ([, bytes]) => {
  expect((await load(bytes)).config.dancers).toEqual({ Zoë: { leftArm: '7' } });
});

test('paths are relative to the config, and a dancer who may join later is only a warning', async () => {
  const [files, log] = [scratch(), recordingLog()];
  const sources = { take: { type: 'replay', files: ['take.csv'] } };
  const file = files.write('show.json', { version: 1, sources, ...mapping({ from: '/dancer/guest/activity' }) });
  expect((await loadConfig(file, log)).config.sources.take.files).toEqual([files.path('take.csv')]);
  expect(log.warnings).toEqual([expect.stringContaining('"guest" is not among the dancers')]);
});
