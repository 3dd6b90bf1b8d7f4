import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatValue } from '../../../base/format.ts';
import { addTo } from '../config/arranging.ts';
import { useDoc } from '../forms/doc.ts';
import { itemOf, resolve, typesIn } from '../forms/schema.ts';
import { Typed } from '../forms/typed.tsx';
import { status } from '../link/status.ts';
import { Choice, LabelledChoice, type Option } from '../parts/choice.tsx';
import { closeDialog, Dialog } from '../parts/dialog.tsx';
import { Problem } from '../parts/problem.tsx';
import { labelOf } from '../words/keys.ts';

const AXES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];
const OWN = 'value';
const MEANINGS: Option[] = [
  ...AXES.map((axis): Option => [axis, `${axis[0] === 'a' ? 'Acceleration' : 'Rotation'} ${axis[1]}`]),
  ['time', 'The time'],
  ['sensor', "The sensor's id"],
  [OWN, 'A value of its own'],
  ['_', 'Leave it out'],
];
/** Each unit's key, and an argument that needs it. */
const UNITS = { accelUnit: 'ax', gyroUnit: 'gx', timeUnit: 'time' };

/** Text is likely an id, and the first numbers the axes. */
function guess(values: unknown[]): string[] {
  const axes = values.filter((value) => typeof value === 'number').length >= 3 ? [...AXES] : [];
  return values.map((value, i) => (typeof value === 'string' ? 'sensor' : (axes.shift() ?? `${OWN}${i + 1}`)));
}

/** Tells a source what the arguments of an address are, by picking beside their live values. */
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
  const doc = useDoc('held');
  const keys = resolve(itemOf(resolve(typesIn('sources').get('osc')?.properties?.senders ?? {}))).properties ?? {};
  const isOwn = (arg: string): boolean => arg === OWN || !MEANINGS.some(([each]) => each === arg);

  async function describe(): Promise<void> {
    const at = Number(idAt.value);
    const sender = {
      address: (at ? segments.with(at, '{sensor}') : segments).join('/'),
      args: args.value,
      ...units.value,
    };
    if (await doc.commit((text) => addTo(text, ['sources', source, 'senders'], sender))) closeDialog();
  }

  return (
    <Dialog title={`Describe ${address}`}>
      <p class="quiet">
        Move the sensor, and pick what each number is. At rest, acceleration is 1 in g, or 9.8 in m/s2.
      </p>
      <div class="settings">
        {args.value.map((arg, i) => (
          <div key={i} class="setting">
            <span>
              {i + 1}: <b>{formatValue(values[i])}</b>
            </span>
            <div class="value">
              <Choice
                label={`Argument ${i + 1}`}
                value={isOwn(arg) ? OWN : arg}
                options={MEANINGS}
                onChange={(to) => (args.value = args.value.with(i, to === OWN ? `${OWN}${i + 1}` : to))}
              />
              {isOwn(arg) && (
                <Typed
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
              <LabelledChoice
                key={key}
                label={labelOf(key)}
                value={units.value[key] ?? String(resolve(keys[key]).default ?? '')}
                prompt="found by itself"
                options={resolve(keys[key]).enum as string[]}
                onChange={(to) => (units.value = { ...units.value, [key]: to })}
              />
            ),
        )}
        <LabelledChoice
          label="The address names the sensor"
          value={idAt.value}
          options={segments.map((each, i) => [String(i), i ? `by "${each}"` : 'nowhere'])}
          onChange={(to) => (idAt.value = to)}
        />
      </div>
      <Problem text={doc.problem} />
      <div class="group">
        <button type="button" class="primary" onClick={describe}>
          Use it
        </button>
      </div>
    </Dialog>
  );
}
