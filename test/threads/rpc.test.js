import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { UserError } from '../../src/base/problem.ts';
import { runInProcess } from '../../src/base/process-rpc.ts';
import { connectEvents, connectRpc, withTransfer } from '../../src/base/rpc.ts';
import { WorkerRpc } from '../../src/base/worker-rpc.ts';
import { readMarkers } from '../../src/ingest/files/markers.ts';
import { scratch } from '../support/scratch.js';

const MARKERS = new URL('../../src/ingest/files/markers.ts', import.meta.url).href;
const PROCESS_RPC = new URL('../../src/base/process-rpc.ts', import.meta.url).href;

function channel() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return [port1, port2];
}

function startThread() {
  const thread = new WorkerRpc();
  onTestFinished(() => thread.close());
  return thread;
}

test.for([
  ['thread', (...call) => startThread().run(...call)],
  ['process', runInProcess],
])('a job in another %s returns its result, and its UserError keeps its class', async ([, run]) => {
  const files = scratch();
  files.write('good.csv.markers.json', { version: 1, markers: [{ time: 1, name: 'Lift' }] });
  files.write('bad.csv.markers.json', 'notes');
  expect(await run(MARKERS, readMarkers, [files.path('good.csv')])).toEqual([{ time: 1, name: 'Lift' }]);
  const error = await run(MARKERS, readMarkers, [files.path('bad.csv')]).catch((thrown) => thrown);
  expect([error instanceof UserError, error.message]).toEqual([true, expect.stringContaining('bad.csv.markers.json')]);
});

test('closing a thread rejects its job, and the next job starts a new thread', async () => {
  const [thread, take] = [startThread(), scratch().path('take.csv')];
  const interrupted = thread.run(MARKERS, readMarkers, [take]).catch((error) => error.message);
  await thread.close();
  expect(await interrupted).toMatch('ended before its job was done');
  expect(await thread.run(MARKERS, readMarkers, [take])).toEqual([]);
});

test('a process that is cancelled before it has been forked is killed', async () => {
  const cancellation = new AbortController();
  const running = runInProcess(MARKERS, readMarkers, [scratch().path('take.csv')], { signal: cancellation.signal });
  cancellation.abort();
  await expect(running).rejects.toThrow('It was stopped.');
});

test("a process's progress reaches its caller", async () => {
  const onProgress = vi.fn();
  await runInProcess(PROCESS_RPC, { name: 'reportProgress' }, [0.25], { onProgress });
  expect(onProgress.mock.calls).toEqual([[0.25]]);
});

test('events arrive in order, and a marked buffer is moved instead of copied', async () => {
  const [here, there] = channel();
  const received = [];
  connectEvents(there, { numbers: (values) => received.push([...values]), text: (text) => received.push(text) });
  const emit = connectEvents(here, {});
  const values = Float64Array.of(1, 2);
  emit('numbers', withTransfer(values, [values.buffer]));
  emit('text', 'after');
  expect(values.length).toBe(0);
  await expect.poll(() => received).toEqual([[1, 2], 'after']);
});

test('a result that cannot be copied rejects its call', async () => {
  const [here, there] = channel();
  connectRpc(there, { getFunction: () => () => {} });
  await expect(connectRpc(here).$call('getFunction')).rejects.toBeDefined();
});
