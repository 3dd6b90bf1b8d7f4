import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { Select } from '../components/select.tsx';
import { draft, edit } from '../config/draft.ts';
import { keysAt, removeAt, swapAt } from '../config/edit.ts';
import { duplicate, lengthAt, moveToScene } from '../config/restructure.ts';
import { type LocatedMapping, mappingListPath } from '../config/written.ts';
import { showError } from '../connection/api.ts';
import { SweepButton, testTargetOf } from '../outputs/sweep.tsx';
import { select } from './selection.ts';

/** Buttons that move, duplicate and remove a mapping. The selection follows the mapping when it moves. */
export function MappingActions({ located: { path, scene, config } }: { located: LocatedMapping }): JSX.Element {
  const text = draft.value?.text ?? '{}';
  const [list, index, scenes] = [mappingListPath(scene), Number(path.at(-1)), keysAt(text, ['scenes'])];
  const act = (transform: (text: string) => string, then: JSONPath): void =>
    void edit(transform).then(() => select(then), showError);
  const moveButton = (direction: string, arrow: string, to: number): JSX.Element => (
    <button
      type="button"
      aria-label={`Move ${direction}`}
      disabled={to < 0 || to >= lengthAt(text, list)}
      onClick={() => act((each) => swapAt(each, path, [...list, to]), [...list, to])}
    >
      {arrow}
    </button>
  );
  const testTarget = testTargetOf(config.to);
  return (
    <div class="group actions">
      {moveButton('up', '↑', index - 1)}
      {moveButton('down', '↓', index + 1)}
      <button type="button" onClick={() => act((each) => duplicate(each, path), [...list, index + 1])}>
        Duplicate
      </button>
      {scenes.length > 0 && (
        <Select
          label="In the scene"
          value={scene ?? ''}
          options={[['', 'Every scene'], ...scenes]}
          onChange={(name) => {
            const to = name || undefined;
            act((each) => moveToScene(each, path, to), [...mappingListPath(to), lengthAt(text, mappingListPath(to))]);
          }}
        />
      )}
      {testTarget && <SweepButton testTarget={testTarget} label="Sweep this control alone" />}
      <button
        type="button"
        class="push-right"
        onClick={() => {
          select(undefined);
          edit((each) => removeAt(each, path)).catch(showError);
        }}
      >
        Remove
      </button>
    </div>
  );
}
