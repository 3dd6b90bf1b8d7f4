import { expect, test } from 'vitest';
import { MidiConnection } from '../../src/mapping/outputs/midi-connection.ts';
import { recordingLog } from '../support/scratch.js';
import { onWindows } from '../support/windows.js';

test("on Windows, clock pulses go out when they are due and not at the system's tick, and the process sleeps again afterwards", async () => {
  const windows = onWindows();
  const [start, times] = [performance.now(), []];
  const port = { send: () => times.push(performance.now() - start), close() {} };
  const system = async () => ({ list: () => ['loop'], open: () => port });
  const connection = new MidiConnection('daw', { port: 'loop' }, recordingLog(), () => 1, system);
  await connection.open(() => {});
  for (const ms of [5, 26, 47]) connection.send([0xf8], ms / 1000);
  await windows.run(300);
  connection.close();
  expect(times).toEqual([5, 26, 47].map((ms) => expect.closeTo(ms, 0)));
  expect(windows.isAsleep).toBe(true);
});
