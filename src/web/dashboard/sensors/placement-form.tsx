import type { JSX } from 'preact';
import { formatLimb } from '../../../base/format.ts';
import type { SensorReport } from '../../../protocol/index.ts';
import { openDialog } from '../components/dialog.tsx';
import { withFields } from '../components/form.ts';
import { edit } from '../config/draft.ts';
import { placeSensor } from '../config/place-sensor.ts';
import { showError } from '../connection/api.ts';
import { cast } from '../connection/cast.ts';
import { command, status } from '../connection/status.ts';
import { Calibrate } from './calibrate.tsx';

export const LIMBS = ['leftArm', 'rightArm', 'leftLeg', 'rightLeg', 'head', 'body'];

export function PlacementForm({ sensor }: { sensor: SensorReport | undefined }): JSX.Element {
  if (!sensor)
    return (
      <section class="card">
        <h2>Place or calibrate a sensor</h2>
        <p class="muted">Shake one while the others rest, or pick it in the list.</p>
      </section>
    );
  const limbs = new Set([...LIMBS, ...cast.value.flatMap(({ sensors }) => sensors.map(({ limb }) => limb))]);
  const submit = withFields(({ dancer, limb }) => {
    // A shake selects the next sensor only while this form does not have the focus.
    document.querySelector<HTMLElement>('.placement-form :focus')?.blur();
    const other = status.value?.sensors.find(
      (each) => each.dancer === dancer && each.limb === limb && each.id !== sensor.id,
    );
    edit((text) => placeSensor(text, sensor.id, dancer, limb)).then(
      () =>
        other &&
        showError(`Sensor ${other.id} was on that limb, and is now a dancer of its own. Place it too, or Undo.`),
      showError,
    );
  });
  return (
    <form class="card placement-form" onSubmit={submit}>
      <h2>
        Place <bdi>{sensor.id}</bdi>
      </h2>
      <div class="group">
        <p class="muted grow">
          Now on <bdi>{sensor.dancer}</bdi>, {formatLimb(sensor.limb)}.
        </p>
        <button type="button" class="small" onClick={() => openDialog(<Calibrate sensor={sensor} />)}>
          Calibrate
        </button>
        <button
          type="button"
          class="small"
          title="Sets its current direction as heading 0"
          onClick={() => command('zero', { name: sensor.id })}
        >
          Zero
        </button>
      </div>
      <div class="fields">
        <label class="grow">
          Dancer
          <input name="dancer" list="dancers" defaultValue={sensor.dancer} required maxLength={64} autocomplete="off" />
        </label>
        <label>
          Limb
          <select name="limb">
            {[sensor.limb, ...[...limbs].filter((limb) => limb !== sensor.limb)].map((limb) => (
              <option key={limb} value={limb}>
                {formatLimb(limb)}
              </option>
            ))}
          </select>
        </label>
        <button type="submit" class="primary">
          Place
        </button>
      </div>
      <datalist id="dancers">
        {cast.value.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </form>
  );
}
