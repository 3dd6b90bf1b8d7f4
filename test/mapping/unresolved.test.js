import dns from 'node:dns/promises';
import { syncBuiltinESMExports } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Show } from '../../src/show/show.ts';
import { configOf } from '../support/movement.js';
import { listenUdp, until } from '../support/processes.js';
import { recordingLog } from '../support/scratch.js';

test('a slow or failed host lookup delays no other OSC output, and a host that resolves later gets messages', async () => {
  const [good, late, log] = [await listenUdp(), await listenUdp(), recordingLog()];
  const known = new Set(['127.0.0.1']);
  const lookup = vi.spyOn(dns, 'lookup');
  syncBuiltinESMExports();
  onTestFinished(() => {
    lookup.mockRestore();
    syncBuiltinESMExports();
  });
  lookup.mockImplementation(async (host) => {
    if (host === 'hangs') await new Promise(() => {});
    if (!known.has(host)) throw new Error('ENOTFOUND');
    return [{ address: '127.0.0.1', family: 4 }];
  });
  const osc = (host, { port }) => ({ type: 'osc', host, port, publish: ['/ensemble/level'] });
  const outputs = { a: osc('hangs', late), b: osc('late', late), c: osc('127.0.0.1', good) };
  const show = new Show(configOf({ sources: { demo: { type: 'simulate', dancers: 1 } }, outputs }), log);
  onTestFinished(() => show.stop());
  await show.start();
  await until(() => good.datagrams.length > 20);
  expect([late.datagrams, log.warnings]).toEqual([[], [expect.stringContaining('cannot find late')]]);
  known.add('late');
  await until(() => late.datagrams.length > 0);
});
