import { expect, test } from 'vitest';
import { keysAt } from '../../src/web/dashboard/config/edit.ts';
import { duplicateScene, moveToScene, remove, rename } from '../../src/web/dashboard/config/restructure.ts';
import { setSceneSetting } from '../../src/web/dashboard/config/scene-settings.ts';
import { readConfig } from '../../src/web/dashboard/config/written.ts';

const TEXT = `{
  "scenes": {
    "dawn": [
      // Mine.
      { "from": "/ensemble/still", "to": { "scene": "night" } }
    ],
    "night": { "note": "Slow" }
  }
}`;

test('a scene that is a list becomes an object at its first setting, and keeps its comments', () => {
  const text = setSceneSetting(setSceneSetting(TEXT, 'dawn', 'note', 'Go'), 'dawn', 'fadeMs', 500);
  expect(text).toContain(`
    "dawn": {
      "note": "Go",
      "fadeMs": 500,
      "mappings": [
        // Mine.
        { "from": "/ensemble/still", "to": { "scene": "night" } }
      ]
    },`);
  expect(setSceneSetting(TEXT, 'dawn', 'note', undefined)).toBe(TEXT);
  expect(() => setSceneSetting(TEXT, 'gone', 'note', 'Go')).toThrow('was removed');
});

test('a mapping can be moved into a scene that has settings and no mappings yet', () =>
  expect(readConfig(moveToScene(TEXT, ['scenes', 'dawn', 0], 'night')).scenes).toEqual({
    dawn: [],
    night: { note: 'Slow', mappings: readConfig(TEXT).scenes.dawn },
  }));

test('a copy of a scene comes directly after it, with its comments', () => {
  const text = duplicateScene(TEXT, 'dawn');
  expect([keysAt(text, ['scenes']), text.match(/Mine/g).length]).toEqual([['dawn', 'dawn 2', 'night'], 2]);
  expect(readConfig(text).scenes['dawn 2']).toEqual(readConfig(TEXT).scenes.dawn);
});

test("a scene's messages follow their output when it is renamed, and go when it is removed", () => {
  const send = ['lights', 'qlab', 'lights'].map((output) => ({ output, address: '/go' }));
  const text = JSON.stringify({ outputs: { lights: {}, qlab: {} }, scenes: { dawn: { send } } });
  const outputsIn = (each) => readConfig(each).scenes.dawn.send.map(({ output }) => output);
  expect(outputsIn(rename(text, 'output', 'lights', 'desk'))).toEqual(['desk', 'qlab', 'desk']);
  expect(outputsIn(remove(text, 'output', 'lights'))).toEqual(['qlab']);
});
