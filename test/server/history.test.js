import { expect, test } from 'vitest';
import { MAX_HISTORY_PATHS } from '../../src/server/history.ts';
import { poll, startHub } from '../support/hub.js';

async function historyOf(socket, paths, history) {
  socket.messages.length = 0;
  socket.request({ type: 'subscribe', paths, history, rate: 100 });
  await poll(() => socket.of('history').length).toBe(1);
  return socket.of('history')[0];
}

test('the history comes before the first frame, and holds what the frames held, ten times a second', async () => {
  const { hub, connect } = startHub();
  const paths = ['/dancer/*/level', '/ensemble/axis', '/pair/*/*/similarity'];
  const witness = await connect(paths);
  const move = (from, to) => {
    for (let frame = from; frame < to; frame++)
      for (const sensor of ['ana', 'ben'])
        hub.show.engine.push({ sensor, time: frame / 100, values: [Math.sin(frame / 9), 0, 1, 0, 0, 0] });
  };
  move(0, 300);
  await witness.flush();
  const socket = await connect();
  const { times, values } = await historyOf(socket, paths, 2);
  expect(times).toHaveLength(21);
  expect(times[20] - times[0]).toBeCloseTo(2);
  expect(Object.keys(values)).toHaveLength(4);
  for (const [path, series] of Object.entries(values)) {
    const framed = times.map((time) => witness.of('frame').find((frame) => frame.time === time).values[path]);
    expect(series).toEqual(framed.map((value) => (typeof value === 'number' ? expect.closeTo(value, 5) : value)));
  }
  expect(values['/dancer/ana/level'][20]).toBeGreaterThan(0);
  move(300, 301);
  await poll(() => socket.messages.map(({ type }) => type).filter((type) => type !== 'features')).toEqual([
    'history',
    'frame',
  ]);
});

test('only the last minute is kept, a newcomer has nulls before joining, and a hit between two rows is kept', async () => {
  const { hub, play, connect } = startHub();
  play(['ana'], 7000);
  play(['ana', 'ben'], 103);
  for (const strength of [0.9, 0.4]) hub.event({ path: '/dancer/ana/hit' }, strength, 71);
  play(['ana', 'ben'], 50);
  const { times, values } = await historyOf(await connect(), ['/dancer/*/level', '/dancer/ana/hit', '/sensor/**'], 1e6);
  expect(times).toHaveLength(601);
  expect(Object.keys(values).sort()).toEqual(['/dancer/ana/hit', '/dancer/ana/level', '/dancer/ben/level']);
  expect([values['/dancer/ana/level'][0], values['/dancer/ben/level'][0], values['/dancer/ben/level'][600]]).toEqual([
    0,
    null,
    0,
  ]);
  expect(values['/dancer/ana/hit'].filter((value) => value !== null)).toEqual([0.9]);
});

test('every feature of the ensemble, the dancers and the pairs has a history', async () => {
  const { hub, play, connect } = startHub();
  play(['ana.leftWrist', 'ana.rightWrist', 'ben'], 100);
  const globs = ['/ensemble/**', '/dancer/**', '/pair/**', '/music/**', '/show/**'];
  const { values } = await historyOf(await connect(), ['/**'], 1);
  const selected = hub.show.engine.layout.select(globs).map(({ path }) => path);
  expect(Object.keys(values).sort()).toEqual(selected.sort());
});

test("a change of cast leaves no gap in anyone's history", async () => {
  const { play, connect } = startHub();
  const cast = Array.from({ length: 30 }, (_, i) => `d${i}`);
  play(cast, 100);
  play(['a', ...cast], 100);
  const { values } = await historyOf(await connect(), ['/dancer/*/level'], 1.2);
  expect([...new Set(cast.flatMap((name) => values[`/dancer/${name}/level`]))]).toEqual([0]);
  expect(values['/dancer/a/level'].at(-1)).toBe(0);
});

test('before any sample the history is empty', async () => {
  expect(await historyOf(await startHub().connect(), ['/**'], 10)).toEqual({ type: 'history', times: [], values: {} });
});

test('a large cast keeps a bounded number of paths, with the ensemble and the dancers before the pairs', async () => {
  const { play, connect } = startHub();
  play(
    Array.from({ length: 60 }, (_, i) => `d${i}`),
    60,
  );
  const paths = Object.keys((await historyOf(await connect(), ['/**'], 0.1)).values);
  expect(paths).toHaveLength(MAX_HISTORY_PATHS);
  expect(paths).toEqual(expect.arrayContaining(['/ensemble/sync', '/dancer/d59/level', '/pair/d0/d1/lag']));
});

test('a subscription that is replaced while its history is being made gets only the new one', async () => {
  const { play, connect } = startHub();
  play(['ana'], 100);
  const socket = await connect();
  socket.request({ type: 'subscribe', paths: ['/dancer/**'], history: 1 });
  expect(Object.keys((await historyOf(socket, ['/ensemble/level'], 1)).values)).toEqual(['/ensemble/level']);
  play(['ana'], 1);
  await socket.flush();
  expect(socket.of('frame').map(({ values }) => values)).toEqual([{ '/ensemble/level': 0 }]);
});
