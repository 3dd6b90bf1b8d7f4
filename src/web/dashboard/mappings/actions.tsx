import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { Select } from '../components/select.tsx';
import { draft, edit } from '../config/draft.ts';
import { keysAt, nodeAt, removeAt, swapAt } from '../config/edit.ts';
import { positions } from '../config/positions.ts';
import { duplicate, lengthAt, moveToScene } from '../config/restructure.ts';
import { type LocatedMapping, mappingListPath } from '../config/written.ts';
import { showError } from '../connection/api.ts';
import { SweepButton, testTargetOf } from '../outputs/sweep.tsx';
import { viewScene } from '../scenes/viewed.ts';
import { select } from './selection.ts';

const neighbourOf = (path: JSONPath, step: number): JSONPath => path.with(-1, Number(path.at(-1)) + step);

/** Buttons that move, duplicate and remove a mapping. The selection follows the mapping when it moves. */
export function MappingActions({ located: { path, scene, config } }: { located: LocatedMapping }): JSX.Element {
  const text = draft.value?.text ?? '{}';
  const seen = positions.value;
  const [index, scenes] = [Number(path.at(-1)), keysAt(text, ['scenes'])];
  /** Edits the mapping wherever it is by then, and selects the path that the action returns. */
  function act(action: (text: string, at: JSONPath) => [text: string, selected: JSONPath]): Promise<void> {
    let selected: JSONPath | undefined;
    return edit((before) => {
      const [after, at] = action(before, seen.require(path));
      selected = at;
      return after;
    }).then(() => select(selected), showError);
  }
  const move = (step: number): Promise<void> =>
    act((each, at) => {
      const to = neighbourOf(at, step);
      return nodeAt(each, to) ? [swapAt(each, at, to), to] : [each, at];
    });
  const moveButton = (direction: string, arrow: string, step: number): JSX.Element => (
    <button
      type="button"
      aria-label={`Move ${direction}`}
      disabled={index + step < 0 || index + step >= lengthAt(text, path.slice(0, -1))}
      onClick={() => move(step)}
    >
      {arrow}
    </button>
  );
  const testTarget = testTargetOf(config.to);
  return (
    <div class="group actions">
      {moveButton('up', '↑', -1)}
      {moveButton('down', '↓', 1)}
      <button type="button" onClick={() => act((each, at) => [duplicate(each, at), neighbourOf(at, 1)])}>
        Duplicate
      </button>
      {scenes.length > 0 && (
        <Select
          label="In the scene"
          value={scene ?? ''}
          options={[['', 'Every scene'], ...scenes]}
          onChange={(name) => {
            const to = name || undefined;
            act((each, at) => {
              const moved = moveToScene(each, at, to);
              const list = mappingListPath(moved, to);
              return [moved, [...list, lengthAt(moved, list) - 1]];
            }).then(() => to !== undefined && viewScene(to));
          }}
        />
      )}
      {testTarget && <SweepButton testTarget={testTarget} label="Sweep this control alone" />}
      <button
        type="button"
        class="push-right"
        onClick={() => {
          select(undefined);
          edit((each) => removeAt(each, seen.require(path))).catch(showError);
        }}
      >
        Remove
      </button>
    </div>
  );
}
