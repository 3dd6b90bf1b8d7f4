import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SensorReport } from '../../../protocol/index.ts';
import { closeDialog, Dialog } from '../components/dialog.tsx';
import { Meter } from '../components/meter.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { change, edit, parsedDraft } from '../config/draft.ts';
import { removeAt, setAt } from '../config/edit.ts';
import { tutti } from '../connection/api.ts';
import { numberAt, useSubscription } from '../connection/socket.ts';
import { SixSideCapture } from './six-side-capture.ts';

const AXES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];
/** The names of the sides +x, -x, +y, -y, +z and -z, for a phone. */
const NAMES = ['Right edge up', 'Left edge up', 'Top up', 'Top down', 'Face up', 'Face down'];
const ORDER = [4, 5, 2, 3, 0, 1];

/** A dialog that guides the user through laying a sensor on each of its six sides. */
export function Calibrate({ sensor: { id, path, gravity } }: { sensor: SensorReport }): JSX.Element {
  const sides = useMemo(() => new SixSideCapture(), []);
  const progress = useSignal({ share: 0 });
  const problem = useSignal<string | undefined>(undefined);
  const present = parsedDraft.value?.calibration?.[id];
  const { offset = [0, 0, 0], slope = [1, 1, 1], gyroOffset = [0, 0, 0], gyroSlope = [1, 1, 1] } = present ?? {};
  useSubscription({
    paths: [...AXES, 'online'].map((axis) => `${path}/${axis}`),
    onMessage(message) {
      if (message.type !== 'frame' || message.values[`${path}/online`] !== 1) return;
      // The features are already calibrated, so the calibration is undone to give the solver raw readings.
      const raw = AXES.map((axis, i) => {
        const value = numberAt(message.values, `${path}/${axis}`);
        return value === null ? null : value / [...slope, ...gyroSlope][i] + [...offset, ...gyroOffset][i];
      });
      sides.add([message.time, ...raw]);
      progress.value = { share: sides.progress };
    },
  });
  const next = ORDER.find((side) => !sides.rows[side]);
  const { share } = progress.value;

  async function use(): Promise<void> {
    const found = await tutti.request('POST /api/calibrate', {
      sensor: id,
      sides: sides.rows.map((rows = []) => rows),
    });
    await edit((text) => setAt(text, ['calibration', id], { ...present, ...found }));
    closeDialog();
  }

  return (
    <Dialog title={`Calibrate ${id}`}>
      <p class="prompt" role="status">
        {next === undefined ? 'All six sides are done.' : `Lay it still and level: ${NAMES[next].toLowerCase()}.`}
      </p>
      <p class="muted">
        Any order will do. The sides are named for a phone. With another sensor, see which side lights up.
      </p>
      {!gravity && (
        <ProblemNotice text="This sensor leaves gravity out of what it sends, so Tutti cannot tell which side it lies on." />
      )}
      <ul class="sides">
        {ORDER.map((side) => (
          <li key={side} class={sides.rows[side] ? 'done' : undefined} aria-current={side === sides.side}>
            <b>
              {sides.rows[side] && '✓ '}
              {NAMES[side]}
            </b>
            <Meter share={sides.rows[side] ? 1 : side === sides.side ? share : 0} />
          </li>
        ))}
      </ul>
      <ProblemNotice text={problem.value} />
      <div class="group">
        <button
          type="button"
          class="primary"
          disabled={next !== undefined}
          onClick={() => use().catch(({ message }) => (problem.value = message))}
        >
          Use this calibration
        </button>
        {present && (
          <button
            type="button"
            onClick={() => {
              change((text) => removeAt(text, ['calibration', id]));
              closeDialog();
            }}
          >
            Remove the current calibration
          </button>
        )}
      </div>
    </Dialog>
  );
}
