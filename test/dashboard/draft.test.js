import { readFileSync } from 'node:fs';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { removeAt, setAt } from '../../src/web/dashboard/config/edit.ts';
import { startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SHOW = {
  version: 1,
  outputs: { synth: { type: 'midi', port: false } },
  mappings: [1, 2, 3].map((cc) => ({ name: `m${cc}`, from: '/ensemble/level', to: { output: 'synth', cc } })),
};
const setController = (cc) => (text) => setAt(text, ['mappings', 0, 'to', 'cc'], cc);

class SilentSocket extends EventTarget {
  close() {}
}

afterEach(() => vi.unstubAllGlobals());

/** Loads the dashboard's state without a browser. It hears of outside changes only when `poll` is called. */
async function loadDashboard(server) {
  vi.stubGlobal('location', { hash: '', origin: server.url });
  vi.stubGlobal('sessionStorage', { getItem: () => null, setItem() {} });
  vi.stubGlobal('WebSocket', SilentSocket);
  vi.resetModules();
  const page = {
    ...(await import('../../src/web/dashboard/config/draft.ts')),
    ...(await import('../../src/web/dashboard/connection/api.ts')),
    ...(await import('../../src/web/dashboard/connection/socket.ts')),
    ...(await import('../../src/web/dashboard/connection/status.ts')),
  };
  page.connectionState.value = 'open';
  onTestFinished(() => {
    page.tutti.close();
  });
  // An edit that changes nothing waits for everything that is queued before it.
  const settled = () => page.edit((text) => text);
  const poll = async () => {
    page.status.value = await server.get('/api/status');
    await settled();
  };
  await poll();
  return { ...page, poll, settled };
}

async function start() {
  const files = scratch();
  const server = await startTutti([files.write('show.json', SHOW)]);
  const playing = async () => JSON.parse((await server.get('/api/config/text')).text).mappings;
  const saved = () => JSON.parse(readFileSync(files.path('show.json'), 'utf8')).mappings;
  return { files, server, playing, saved, page: await loadDashboard(server) };
}

test('edits play in order, are undone and redone, and reach the file only when saved', async () => {
  const { page, playing, saved } = await start();
  const drag = {};
  await Promise.all([
    page.edit(setController(10)),
    page.edit(setController(11), { gesture: drag }),
    page.edit(setController(12), { gesture: drag }),
  ]);
  await page.poll();
  expect([(await playing())[0].to.cc, saved()[0].to.cc, page.isUnsaved.value]).toEqual([12, 1, true]);

  for (const [step, cc] of [
    [page.undo, 10],
    [page.undo, 1],
    [page.undo, 1],
    [page.redo, 10],
  ]) {
    step();
    await page.settled();
    expect((await playing())[0].to.cc).toBe(cc);
  }
  await page.edit(setController(20));
  expect(page.redoStack.value).toEqual([]);
  page.save();
  await page.settled();
  await page.poll();
  expect([saved()[0].to.cc, page.isUnsaved.value]).toEqual([20, false]);
});

test('a refused edit changes nothing, and does not block the next one', async () => {
  const { page, playing } = await start();
  await expect(page.edit(setController(999))).rejects.toThrow(/cc/);
  expect([await playing(), page.undoStack.value]).toEqual([SHOW.mappings, []]);
  await page.edit(setController(9));
  expect((await playing())[0].to.cc).toBe(9);
});

test('two dashboards can save in turn, and neither overwrites an edit that it has not seen', async () => {
  const { page, server, playing, saved } = await start();
  const other = await loadDashboard(server);
  await other.edit((text) => removeAt(text, ['mappings', 0]));
  other.save();
  await other.settled();
  const { text, savedRevision } = page.draft.value;
  await expect(page.edit(() => `${text} `, { base: savedRevision })).rejects.toThrow(/changed/);
  expect(await playing()).toEqual(SHOW.mappings.slice(1));
  await page.edit(setController(9));
  page.save();
  await page.settled();
  expect(saved().map(({ to }) => to.cc)).toEqual([9, 3]);
});

test("Undo restores edits that a text editor replaced, but Save does not overwrite the editor's file", async () => {
  const { page, files, playing, saved } = await start();
  await page.edit(setController(9));
  files.write('show.json', { ...SHOW, mappings: [] });
  await until(async () => (await playing()).length === 0);
  await page.poll();
  expect(page.errorMessage.value).toContain('Undo brings them back');
  page.undo();
  page.save();
  await page.settled();
  expect([(await playing())[0].to.cc, saved()]).toEqual([9, []]);
  expect(page.errorMessage.value).toContain('editor');
});

test('saving under a new name keeps the undo history, and opening another show clears it', async () => {
  const { page, playing, saved } = await start();
  await page.edit(setController(9));
  await page.saveAs('copy');
  expect([page.draft.value.file, page.undoStack.value.length, saved()]).toEqual(['copy.json', 1, SHOW.mappings]);
  await page.openShow('show.json');
  expect([page.undoStack.value, await playing()]).toEqual([[], SHOW.mappings]);
});
