import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder for one test. `write` takes bytes, text or a JSON value, and returns the file's path. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'tutti-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    writeFileSync(
      path(name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content, null, 2),
    );
    return path(name);
  };
  return { folder, path, write };
}

/** A log that records its messages. */
export function recordingLog() {
  const [infos, warnings] = [[], []];
  return { infos, warnings, info: (message) => infos.push(message), warn: (message) => warnings.push(message) };
}
