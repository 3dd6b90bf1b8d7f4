import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { Publisher } from '../../src/mapping/outputs/publisher.ts';
import { configOf, during, samplesOf } from '../support/movement.js';
import { recordingLog } from '../support/scratch.js';

class Learner extends Publisher {
  lists = [];
  prepare = (path) => path;
  add = (_, list) => this.lists.push(list);
  send() {}
}

function startLearner(keys) {
  const [config, log] = [configOf(keys), recordingLog()];
  const output = new Learner(config.outputs.wekinator, log);
  const outputs = new Map([['wekinator', output]]);
  const engine = new Engine(config, { tick: (time, values) => output.flush(time, values) }, outputs);
  const dance = (motions, seconds) => samplesOf(motions, seconds).map((sample) => engine.push(sample));
  return { engine, outputs, lists: output.lists, log, dance };
}

const tilted = (g) => () => [g, 0, 1, 0, 0, 0];
const tilts = (keys) => ({
  outputs: { wekinator: { type: 'osc', port: 6448 } },
  mappings: [
    { from: ['/sensor/*/ax', '/ensemble/still'], ...keys, to: { output: 'wekinator', address: '/wek/inputs' } },
  ],
});

test('the documented list keeps its length and its rate, in stillness and as dancers join', () => {
  const page = readFileSync(new URL('../../docs/mapping.md', import.meta.url), 'utf8');
  const example = JSON.parse(
    page
      .split('```json')
      .find((part) => part.includes('/wek/inputs'))
      .split('```')[0],
  );
  const { dance, lists, log } = startLearner(example);
  dance({ cy: tilted(0), ana: during(tilted(0), 2, 4) }, 4);
  expect([lists.length, new Set(lists.map(({ length }) => length)), log.warnings]).toEqual([120, new Set([5]), []]);
});

test('a dancer keeps their place through arrivals, departures and edits, and one too many gets a warning', () => {
  const { dance, lists, log, engine, outputs } = startLearner(tilts({ places: 2 }));
  const [ana, ben, cy] = [0.25, 0.5, 0.75].map(tilted);
  const places = () => lists.at(-1).slice(0, 2);
  dance({ cy }, 1);
  expect(places()).toEqual([0.75, 0]);
  dance({ cy: during(cy, 1, 2), ben: during(ben, 1, 2), ana: during(ana, 1.5, 2) }, 2);
  engine.reconfigure(configOf(tilts({ places: 2, abs: true })), outputs);
  engine.advance(2.05);
  expect(places()).toEqual([0.75, 0.5]);
  expect(log.warnings[0]).toMatch(/\/wek\/inputs has no place for \/sensor\/ana\/ax/);
  engine.forget(['cy']);
  engine.advance(2.1);
  expect(places()).toEqual([0.25, 0.5]);
});

test('a list that changes its length gets one warning', () => {
  const { dance, log } = startLearner(tilts());
  dance({ cy: tilted(0), ben: during(tilted(0), 1, 3), ana: during(tilted(0), 2, 3) }, 3);
  expect(log.warnings).toEqual([expect.stringMatching(/from 2 to 3 values.*"places"/)]);
});

test.each([undefined, 4])('a list of wildcards alone is unmatched only until someone dances (places: %s)', (places) => {
  const { engine, dance } = startLearner(tilts({ from: ['/dancer/*/level'], places }));
  expect(engine.mapper.unmatched()).toEqual(['/dancer/*/level']);
  dance({ ana: tilted(0) }, 0.1);
  expect(engine.mapper.unmatched()).toEqual([]);
});
