import { expect, test } from 'vitest';
import { about, rotated } from '../../bench/support/tumbling.js';
import { whyNoFeature } from '../../src/features/lookup.ts';
import { Engine, parseConfig, simulateEnsemble } from '../../src/index.ts';
import { configOf, during, samplesOf, shareOf, snapshot, withoutGyro } from '../support/movement.js';

const RATE = 25;
const { piece, sensors } = simulateEnsemble({ dancers: 3, piece: 'styles' });
const PATHS = ['/dancer/*/style', '/dancer/*/like/*', '/ensemble/style', '/ensemble/like/*'];

/** Ten seconds of a simulated dancer's limb, in a section of the piece. */
function moving(section, limb = 'rightArm', dancer = 'sim1') {
  const { start } = piece.sections.find(({ name }) => name === section);
  const { motion } = sensors.find(({ id }) => id === `${dancer}.${limb}`);
  return (time) => motion(start + (section === 'stillness' ? time % 2 : 1 + time));
}
const body = (name, section, change = (motion) => motion, dancer = 'sim1') =>
  Object.fromEntries(['rightArm', 'leftLeg'].map((limb) => [`${name}.${limb}`, change(moving(section, limb, dancer))]));
const example = (motions, seconds = 10) => ({ samples: samplesOf(motions, seconds, RATE) });
const TAUGHT = { sway: [example(body('ana', 'sway'))], march: [example(body('ana', 'march'))] };

const turned =
  (degrees, axis = [1, 2, 0]) =>
  (motion) =>
  (time) =>
    [0, 3].flatMap((first) => rotated(about(axis, degrees), motion(time).slice(first, first + 3)));
const paced = (times) => (motion) => (time) => motion(times * time).map((value, i) => (i < 3 ? value : times * value));
const forced = (times) => (motion) => (time) => motion(time).map((value, i) => (i < 3 ? value : times * value));

function dance(motions, seconds, styles = TAUGHT, before = () => {}) {
  const frames = [];
  const frame = (time, values) => frames.push({ time, ...snapshot(engine.layout, values, PATHS) });
  const engine = new Engine(configOf({ features: { rate: RATE } }), { frame }, undefined, { lag: false, pulse: false });
  engine.teach(styles);
  for (const sample of Array.isArray(motions) ? motions : samplesOf(motions, seconds, RATE)) {
    before(engine, sample);
    engine.push(sample);
  }
  engine.end();
  return frames;
}
const namedFrom = (frames, from, path = '/dancer/ana/style') => [
  ...new Set(frames.filter(({ time }) => time >= from).map((frame) => frame[path])),
];
const remarksOn = (styles) => new Engine(configOf()).teach(styles);

test('each style is named within 2 s, once, and the likenesses cross smoothly', () => {
  const [sway, march, rest] = ['sway', 'march', 'stillness'].map((section) => body('ana', section));
  const motions = Object.keys(sway).map((id) => [
    id,
    (time) => [sway, march, rest][Math.floor(time / 6)][id](3 + (time % 6)),
  ]);
  const frames = dance(Object.fromEntries(motions), 18);
  const changes = frames.filter(
    (frame, i) => i > 0 && frame['/dancer/ana/style'] !== frames[i - 1]['/dancer/ana/style'],
  );
  expect(changes.map((frame) => frame['/dancer/ana/style']).filter(Boolean)).toEqual(['sway', 'march']);
  expect([2, 8, 14].map((time) => frames[time * RATE]['/ensemble/style'])).toEqual(['sway', 'march', null]);
  const likes = frames.map((frame) => frame['/dancer/ana/like/sway']);
  expect([likes[5 * RATE], likes[11 * RATE]]).toEqual([expect.closeTo(1, 1), expect.closeTo(0, 1)]);
  expect(Math.max(...likes.slice(1).map((like, i) => Math.abs(like - likes[i])))).toBeLessThan(0.1);
});

test.for([
  ['a slower tempo', paced(0.75)],
  ['a faster tempo', paced(1.3)],
  ['less force', forced(0.6)],
  ['more force', forced(1.6)],
  ['straps that have slipped', turned(20)],
  ['the loss of the gyroscopes', withoutGyro],
])('a style survives %s', ([, change]) => {
  for (const style of ['sway', 'march']) expect(namedFrom(dance(body('ana', style, change), 6), 2)).toEqual([style]);
});

test('a strap that has slipped far is found out, and the likeness recovers', () => {
  const frames = dance({ 'ana.rightArm': turned(55, [0, 1, 1])(moving('sway')) }, 6.04);
  expect(frames.at(-1)).toMatchObject({ '/dancer/ana/style': 'sway', '/dancer/ana/like/sway': expect.closeTo(1, 1) });
});

test('a style survives a sensor that goes, and ends when the last has gone', () => {
  const motions = {
    'ana.rightArm': during(moving('march'), 0, 6),
    'ana.leftLeg': during(moving('march', 'leftLeg'), 0, 3),
  };
  const frames = dance({ ...motions, ben: moving('stillness') }, 9);
  expect(namedFrom(frames.slice(0, 6 * RATE), 2)).toEqual(['march']);
  expect(frames.at(-1)).toMatchObject({ '/dancer/ana/style': null, '/dancer/ana/like/march': expect.closeTo(0, 1) });
});

test.for(['storm', 'stillness'])('%s, which was not taught, is none of them', (section) => {
  expect(namedFrom(dance(body('ana', section), 8), 0)).toEqual([null]);
});

test('a teacher is held to their own example, and another dancer to what holds at any angle', () => {
  const frames = dance(
    { ...body('ana', 'march', turned(120, [1, 1, 1])), ...body('ben', 'march', turned(120, [1, 1, 1]), 'sim2') },
    6,
  );
  expect([namedFrom(frames, 2), namedFrom(frames, 2, '/dancer/ben/style')]).toEqual([[null], ['march']]);
});

test('an improvised style is known by its manner, even on a sensor that is worn elsewhere', () => {
  const styles = { ...TAUGHT, storm: [example(body('ana', 'storm'))] };
  const frames = dance(
    { ...body('ben', 'storm', undefined, 'sim2'), phone: moving('storm', 'leftArm', 'sim3') },
    9,
    styles,
  );
  for (const name of ['ben', 'phone'])
    expect(shareOf(frames.slice(2 * RATE), (frame) => frame[`/dancer/${name}/style`] === 'storm')).toBeGreaterThan(0.8);
});

test('the ensemble has the style of a majority, and the mean likeness', () => {
  const two = { ...body('ana', 'sway'), ...body('ben', 'march', undefined, 'sim2') };
  const [split, most] = [two, { ...two, ...body('cy', 'sway', undefined, 'sim3') }].map((cast) =>
    dance(cast, 4).at(-1),
  );
  expect([split['/ensemble/style'], most['/ensemble/style']]).toEqual([null, 'sway']);
  expect(split['/ensemble/like/sway']).toBeCloseTo(
    (split['/dancer/ana/like/sway'] + split['/dancer/ben/like/sway']) / 2,
    6,
  );
});

test('a dancer who joins does not interrupt a style, and without styles none is named', () => {
  const motions = { ...body('ana', 'sway'), aaron: during(moving('march'), 3, 9) };
  const frames = dance(motions, 6, TAUGHT, (engine, { time }) => time === 5 && engine.teach({}));
  expect(namedFrom(frames.slice(0, 4.9 * RATE), 2)).toEqual(['sway']);
  expect(frames.at(-1)).toEqual({
    time: 5.96,
    '/dancer/aaron/style': null,
    '/dancer/ana/style': null,
    '/ensemble/style': null,
  });
});

test('samples that come in bursts give the same styles', () => {
  const samples = samplesOf(body('ana', 'march'), 5, RATE);
  const arrival = ({ sensor, time }) => (sensor.endsWith('Leg') ? Math.ceil(time * 4) / 4 : time);
  expect(dance(samples.toSorted((a, b) => arrival(a) - arrival(b)))).toEqual(dance(samples));
});

test('an example is a dancer and a span of its samples, or else everyone in all of them', () => {
  const [sway, march] = [moving('sway'), moving('march')];
  const { samples } = example({ ana: (time) => (time < 8 ? sway(time) : march(time - 8)), ben: march }, 16);
  const later = samples.map((sample) => ({ ...sample, time: 1000 + sample.time }));
  const named = (span) => namedFrom(dance({ ana: march }, 4, { one: [{ samples: later, ...span }] }), 2);
  const spans = [{ dancer: 'ana', to: 8 }, { dancer: 'ana', from: 8 }, { to: 8 }, { dancer: 'ben', to: 8 }, {}];
  expect(spans.flatMap(named)).toEqual([null, 'one', null, 'one', 'one']);
});

test.for([
  [example(body('ana', 'march'), 1), 'too short to learn from'],
  [example(body('ana', 'march'), 3), 'too short to rely on'],
  [example(body('ana', 'stillness')), 'too still'],
  [{ ...TAUGHT.sway[0], dancer: 'anna' }, 'no dancer "anna" in this stretch. Did you mean "ana"?'],
  [{ ...TAUGHT.sway[0], from: 60 }, 'the recording ends at 10 s'],
  [{ samples: [] }, 'no samples'],
])('a poor example is remarked on: %#', ([poor, words]) => {
  expect(remarksOn({ fine: TAUGHT.sway, poor: [TAUGHT.march[0], poor] }).filter((each) => 'example' in each)).toEqual([
    { style: 'poor', example: 1, message: expect.stringContaining(words) },
  ]);
});

test('styles that cannot be told apart are remarked on, and others are not', () => {
  expect(remarksOn(TAUGHT)).toEqual([]);
  const twins = { sway: TAUGHT.sway, drift: [example(body('ana', 'sway', paced(0.9)))], march: TAUGHT.march };
  const storms = { storm: [example(body('ana', 'storm'))], gale: [example(body('ben', 'storm', undefined, 'sim2'))] };
  expect([...remarksOn(twins), ...remarksOn(storms)]).toEqual([
    { style: 'drift', message: expect.stringContaining('it and "sway" are too alike') },
    { style: 'gale', message: expect.stringContaining('it and "storm" are too alike') },
  ]);
});

test("a style may have any name, without hiding slips in other paths or taking a table's own columns", () => {
  expect(['/ensemble/like/level', '/dancer/*/like/*'].map(whyNoFeature)).toEqual([undefined, undefined]);
  expect(whyNoFeature('/ensemble/*/activty')).toContain('/ensemble/*/activity');
  const warnings = [];
  const mappings = ['/dancer/*/like/*', '/ensemble/like/swey', '/sensor/*/style', '/sensor/*/left'].map((from) => ({
    from,
    to: { output: 'page', address: from.includes('like/*') ? '/{dancer}/{style}' : '/x' },
  }));
  const sources = { take: { type: 'replay', files: ['take.csv'] } };
  const keys = { sources, styles: { sway: [{ file: 'take.csv' }] }, outputs: { page: { type: 'ws' } }, mappings };
  parseConfig({ version: 1, ...keys }, { warn: (message) => warnings.push(message) });
  expect(warnings[0]).toContain('no style "swey" has been taught. Did you mean "sway"?');
  expect(warnings.filter((warning) => warning.includes('only exists if a sample table'))).toHaveLength(2);
});
