import { expect, test } from 'vitest';
import { diffConfigs } from '../../src/config/diff.ts';
import { parseConfig } from '../../src/config/parse.ts';

const osc = (port) => ({ type: 'osc', port });
const SHOW = { version: 1, sources: { a: osc(1), b: osc(2) }, outputs: { max: osc(3), pd: osc(4) } };

function changesTo(keys) {
  const diff = diffConfigs(parseConfig(SHOW), parseConfig({ ...SHOW, ...keys }));
  return Object.fromEntries(Object.entries(diff).map(([part, names]) => [part, [...names]]));
}

test.for([
  [{}, { sections: [], sources: [], outputs: [] }],
  [{ control: { port: 5 } }, { sections: ['control'], sources: [], outputs: [] }],
  [{ sources: { a: osc(1), c: osc(2) } }, { sections: ['sources'], sources: ['b', 'c'], outputs: [] }],
  [{ outputs: { max: osc(3), pd: osc(5) } }, { sections: ['outputs'], sources: [], outputs: ['pd'] }],
  [{ calibration: { 1: { offset: [0.1, 0, 0] } } }, { sections: ['calibration'], sources: [], outputs: [] }],
  [{ calibration: { 1: { slope: [0.1, 0.1, 0.1] } } }, { sections: ['calibration'], sources: ['a', 'b'], outputs: [] }],
])('the diff of the edit %j names only what changed', ([keys, expected]) => {
  expect(changesTo(keys)).toEqual(expected);
});
