import { join } from 'node:path';
import { expect, test } from 'vitest';
import { orderedKeys } from '../../src/base/key-order.ts';
import { SILENT } from '../../src/base/problem.ts';
import { LiveConfig } from '../../src/config/live.ts';
import { parseConfigText } from '../../src/config/load.ts';
import { scratch } from '../support/scratch.js';

const mapping = (name) => JSON.stringify({ from: '/ensemble/level', to: { output: 'web', address: `/${name}` } });
const list = (names) => `[${[...names].map(mapping)}]`;
const show = (mappings, ...scenes) =>
  `{"version":1,"outputs":{"web":{"type":"ws"}},"mappings":${list(mappings)},"scenes":{${scenes.map(([name, names]) => `"${name}":${list(names)}`)}}}`;

test('an edit reuses the objects of unchanged mappings, and equals a fresh parse of its text', async () => {
  const file = join(scratch().write('other.json', ''), '../show.json');
  const live = LiveConfig.open(show('ab'), file, SILENT);
  const put = async (text) => {
    await live.put(text);
    const [{ config }, fresh] = [live.loaded, parseConfigText(text, file).config];
    expect([config, orderedKeys(config.scenes)]).toEqual([fresh, orderedKeys(fresh.scenes)]);
    return config;
  };
  const first = await put(show('ab', ['intro', 'cd'], ['2', 'e'], ['1', 'f']));
  await live.check(show('zy'));
  await expect(live.put('{')).rejects.toThrow();
  const second = await put(show('xba', ['1', 'fc'], ['2', 'ee']));
  expect(second.mappings[2]).toBe(first.mappings[0]);
  expect(second.scenes[1][1]).toBe(first.scenes.intro[0]);

  // One that passes its checks, and that the show then refuses.
  const { checkFiles } = live;
  live.checkFiles = () => Promise.reject(new Error('no such recording'));
  await expect(live.put(show('pq'))).rejects.toThrow('no such recording');
  live.checkFiles = checkFiles;
  await put(show('qpa'));
});
