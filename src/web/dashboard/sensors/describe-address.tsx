import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatValue } from '../../../base/format.ts';
import { closeDialog, Dialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { LabelledSelect, type Option, Select } from '../components/select.tsx';
import { addTo } from '../config/restructure.ts';
import { status } from '../connection/status.ts';
import { useFormState } from '../forms/form-state.ts';
import { itemOf, resolve, typesIn } from '../forms/schema.ts';
import { TextInput } from '../forms/text-input.tsx';
import { labelOf } from '../text/labels.ts';

const AXES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];
const OWN = 'value';
const MEANINGS: Option[] = [
  ...AXES.map((axis): Option => [axis, `${axis[0] === 'a' ? 'Acceleration' : 'Rotation'} ${axis[1]}`]),
  ['time', 'The time'],
  ['sensor', "The sensor's id"],
  [OWN, 'A value of its own'],
  ['_', 'Leave it out'],
];
/** Maps each unit setting to an argument that makes it relevant. */
const UNITS = { accelUnit: 'ax', gyroUnit: 'gx', timeUnit: 'time' };

/** Guesses what the arguments are: a string is probably the sensor's id, and the first numbers are the axes. */
function guess(values: unknown[]): string[] {
  const axes = values.filter((value) => typeof value === 'number').length >= 3 ? [...AXES] : [];
  return values.map((value, i) => (typeof value === 'string' ? 'sensor' : (axes.shift() ?? `${OWN}${i + 1}`)));
}

/** A dialog in which the user labels the arguments of an unknown OSC address while watching their live values. */
export function DescribeAddress({ source, address }: { source: string; address: string }): JSX.Element {
  const heard = status.value?.sources
    .find(({ name }) => name === source)
    ?.unknown?.find((each) => each.address === address);
  const values = heard?.values ?? [];
  const args = useSignal(guess(values));
  const segments = address.split('/');
  const idAt = useSignal(
    String(
      Math.max(
        0,
        segments.findIndex((each) => /^\d+$/.test(each)),
      ),
    ),
  );
  const units = useSignal<Record<string, string>>({});
  const form = useFormState('deferred');
  const keys = resolve(itemOf(resolve(typesIn('sources').get('osc')?.properties?.senders ?? {}))).properties ?? {};
  const isOwn = (arg: string): boolean => arg === OWN || !MEANINGS.some(([each]) => each === arg);

  async function describe(): Promise<void> {
    const at = Number(idAt.value);
    const sender = {
      address: (at ? segments.with(at, '{sensor}') : segments).join('/'),
      args: args.value,
      ...units.value,
    };
    if (await form.commit((text) => addTo(text, ['sources', source, 'senders'], sender))) closeDialog();
  }

  return (
    <Dialog title={`Describe ${address}`}>
      <p class="muted">
        Move the sensor, and pick what each number is. At rest, acceleration is 1 in g, or 9.8 in m/s2.
      </p>
      <div class="settings">
        {args.value.map((arg, i) => (
          <div key={i} class="setting">
            <span>
              {i + 1}: <b>{formatValue(values[i])}</b>
            </span>
            <div class="value">
              <Select
                label={`Argument ${i + 1}`}
                value={isOwn(arg) ? OWN : arg}
                options={MEANINGS}
                onChange={(to) => (args.value = args.value.with(i, to === OWN ? `${OWN}${i + 1}` : to))}
              />
              {isOwn(arg) && (
                <TextInput
                  label={`Name of argument ${i + 1}`}
                  value={arg}
                  onChange={(to) => (args.value = args.value.with(i, to))}
                />
              )}
            </div>
          </div>
        ))}
      </div>
      <div class="fields">
        {Object.entries(UNITS).map(
          ([key, needs]) =>
            args.value.includes(needs) && (
              <LabelledSelect
                key={key}
                label={labelOf(key)}
                value={units.value[key] ?? String(resolve(keys[key]).default ?? '')}
                prompt="detect automatically"
                options={resolve(keys[key]).enum as string[]}
                onChange={(to) => (units.value = { ...units.value, [key]: to })}
              />
            ),
        )}
        <LabelledSelect
          label="The address names the sensor"
          value={idAt.value}
          options={segments.map((each, i) => [String(i), i ? `by "${each}"` : 'nowhere'])}
          onChange={(to) => (idAt.value = to)}
        />
      </div>
      <ProblemNotice text={form.problem} />
      <div class="group">
        <button type="button" class="primary" onClick={describe}>
          Use it
        </button>
      </div>
    </Dialog>
  );
}
