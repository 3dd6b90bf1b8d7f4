import type { JSONPath } from 'jsonc-parser';
import { refreshDraft } from '../config/draft.ts';
import { positions } from '../config/positions.ts';
import { showError } from '../connection/api.ts';
import { command } from '../connection/status.ts';

/** Mutes, solos or freezes a mapping. The command names it by position, so the draft is brought up to date first. */
export function setSwitch(name: 'mute' | 'solo' | 'freeze', path: JSONPath, on: boolean): void {
  const seen = positions.peek();
  refreshDraft()
    .then(() => command(name, { mapping: seen.require(path).join('/'), on }))
    .catch(showError);
}
