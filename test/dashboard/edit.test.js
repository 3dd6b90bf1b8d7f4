import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { removeAt, setAt } from '../../src/web/dashboard/config/edit.ts';
import { placeSensor } from '../../src/web/dashboard/config/place-sensor.ts';
import { ShakeDetector } from '../../src/web/dashboard/sensors/shake.ts';
import { SPAN, Traces } from '../../src/web/dashboard/timing/traces.ts';

test.for([
  ['{ "a": [0,1] /* c */ }', ['a'], [2, 3], '{ "a": [2, 3] /* c */ }'],
  ['{ "from": "x", "to": 1 }', ['in'], 'auto', '{ "from": "x", "in": "auto", "to": 1 }'],
  ['{\r\n\t"a": 1 // c\r\n}', ['b', 'c'], 2, '{\r\n\t"a": 1, // c\r\n\t"b": {\r\n\t\t"c": 2\r\n\t}\r\n}'],
  ['[\n  // none\n]', [0], 1, '[\n  // none\n  1\n]'],
  ['[\n  1,\n]', [1], 2, '[\n  1,\n  2,\n]'],
  ['{}', ['a', 0], 1, '{ "a": [1] }'],
])('%j is set at %j', ([text, path, value, expected]) => expect(setAt(text, path, value)).toBe(expected));

test.for([
  ['[\n  // one\n  1,\n  // two\n  2\n]', [1], '[\n  // one\n  1\n  // two\n]'],
  ['[\n  1, // one\n  2\n]', [0], '[\n  // one\n  2\n]'],
  ['{ "a": 1, "b": 2, "c": 3 }', ['b'], '{ "a": 1, "c": 3 }'],
])('%j loses %j', ([text, path, expected]) => expect(removeAt(text, path)).toBe(expected));

test('any edit of any layout gives the right value, and keeps every comment', () => {
  const gaps = fc.array(fc.constantFrom('', ' ', '\n  ', '\r\n', ' // note, ]\n', '/* note } */'), {
    minLength: 24,
    maxLength: 24,
  });
  const edits = fc.constantFrom(
    [(text) => setAt(text, ['a', 2], 5), { a: [1, 2, 5], b: {} }],
    [(text) => setAt(text, ['b', 'c'], 5), { a: [1, 2], b: { c: 5 } }],
    [(text) => setAt(text, ['c'], 5), { a: [1, 2], b: {}, c: 5 }],
    [(text) => removeAt(text, ['a', 0]), { a: [2], b: {} }],
    [(text) => removeAt(text, ['a', 1]), { a: [1], b: {} }],
    [(text) => removeAt(removeAt(text, ['a', 0]), ['a', 0]), { a: [], b: {} }],
  );
  fc.assert(
    fc.property(gaps, fc.constantFrom('', ','), edits, (spaces, comma, [change, expected]) => {
      const text = `{ "a" : [ 1 , 2 ${comma} ] , "b" : { } ${comma} }`
        .split(' ')
        .map((token, i) => token + spaces[i])
        .join('');
      const errors = [];
      expect([parse(change(text), errors, { allowTrailingComma: true }), errors]).toEqual([expected, []]);
      expect(change(text).split('note').length).toBe(text.split('note').length);
    }),
    { seed: 6, numRuns: 3000 },
  );
});

test('a sensor that is placed leaves its old place', () => {
  const text = '{ "dancers": { "ana": { "leftArm": 1 }, "ben": { "leftArm": "2", "head": "3" } } }';
  expect(parse(placeSensor(text, '1', 'ben', 'leftArm')).dancers).toEqual({ ben: { leftArm: '1', head: '3' } });
  expect(parse(placeSensor(text, '1', 'ana', 'head')).dancers.ana).toEqual({ head: '1' });
});

test('a shake is one sensor that keeps moving while the others do not', () => {
  const after = (seconds, a, b) => {
    const detector = new ShakeDetector();
    return Array.from({ length: 30 * seconds }, (_, i) =>
      detector.find(i / 30, [
        ['a', a],
        ['b', b],
      ]),
    ).at(-1);
  };
  expect([after(1, 0.1, 0.9), after(0.1, 0.1, 0.9), after(1, 0.7, 0.9)]).toEqual(['b', undefined, undefined]);
});

test("a chart's history is bounded, survives a change of cast, and is cleared when the server restarts", () => {
  const traces = new Traces();
  traces.follow([{ path: '/x', kind: 'name' }]);
  for (let time = 0; time < 1000; time++) traces.addFrame({ time, values: { '/x': 'ana' } });
  traces.follow(['/y', '/x'].map((path) => ({ path, kind: 'name' })));
  expect(traces.dataOf(['/x', '/y']).slice(1)).toEqual([0, null].map((value) => Array(SPAN + 1).fill(value)));
  traces.addFrame({ time: 1, values: { '/x': 'ben' } });
  expect([traces.dataOf(['/x']), traces.namesOf('/x')]).toEqual([
    [[1], [1]],
    ['ana', 'ben'],
  ]);
});

test("a chart takes its past from the server's history, and keeps its own for a feature that the server does not", () => {
  const traces = new Traces();
  traces.follow([
    { path: '/level', kind: 'number' },
    { path: '/hit', kind: 'event' },
    { path: '/ax', kind: 'number' },
  ]);
  for (const time of [2, 3]) traces.addFrame({ time, values: { '/ax': 10 * time } });
  traces.addPast({ times: [1, 2, 3], values: { '/level': [0.1, null, 0.3], '/hit': [null, 0.8, null] } });
  expect(traces.dataOf(['/level', '/hit', '/ax'])).toEqual([
    [1, 2, 3],
    [0.1, null, 0.3],
    [0, 0.8, 0],
    [null, 20, 30],
  ]);
});
