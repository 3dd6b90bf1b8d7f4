import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Seconds } from '../../../base/units.ts';
import type { ExampleConfig } from '../../../features/schema.ts';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { withFields } from '../components/form.ts';
import { Meter } from '../components/meter.tsx';
import { NameField } from '../components/name-field.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { LabelledSelect, type Option } from '../components/select.tsx';
import { cast } from '../connection/cast.ts';
import { command, refreshStatus, status } from '../connection/status.ts';
import { simplifyConfigError } from '../text/labels.ts';
import { addExample, capture, tenths } from './examples.ts';

const [COUNTDOWN, DANCE]: Seconds[] = [3, 10];
const TICK_MS = 100;

interface Props {
  style?: string;
  /** A span of an existing take. If it is omitted, the example is recorded now. */
  span?: ExampleConfig;
  /** The dancers whom the example can be taken from. */
  dancers: string[];
}

interface Count {
  words: string;
  left: Seconds;
  of: Seconds;
}

function Teach({ style, span, dancers }: Props): JSX.Element {
  const name = useSignal(style ?? '');
  const dancer = useSignal('');
  const count = useSignal<Count | undefined>(undefined);
  const problem = useSignal<string | undefined>(undefined);
  const isOpen = useRef(true);
  useEffect(
    () => () => {
      isOpen.current = false;
    },
    [],
  );

  /**
   * Returns whether the dialog is still open. It measures elapsed time, because browsers slow the timers of a hidden
   * page.
   */
  async function countDown(words: string, of: Seconds): Promise<boolean> {
    const end = performance.now() + 1000 * of;
    void command('countdown', { seconds: of, text: words.slice(0, 80), name: dancer.value || undefined });
    while (isOpen.current && performance.now() < end) {
      count.value = { words, left: (end - performance.now()) / 1000, of };
      await new Promise((resolve) => setTimeout(resolve, TICK_MS));
    }
    if (!isOpen.current) void command('countdown', { seconds: 0 });
    return isOpen.current;
  }

  async function dance(): Promise<ExampleConfig | undefined> {
    if (!(await countDown('Get ready', COUNTDOWN))) return undefined;
    const take = await capture();
    if (await countDown(`Dance ${name.value}`, DANCE)) return take.finish();
    take.abandon();
    return undefined;
  }

  async function teach(): Promise<void> {
    problem.value = undefined;
    const example = span ?? (await dance());
    if (!example) return;
    const { file, from, to } = example;
    await addExample(name.value, { file, dancer: dancer.value || undefined, from, to });
    await refreshStatus();
    closeDialog();
    location.hash = '#styles';
  }

  const submit = withFields((fields) => {
    name.value = fields.name;
    teach().catch(({ message }: Error) => {
      count.value = undefined;
      problem.value = simplifyConfigError(message);
    });
  });

  return (
    <Dialog title={span ? 'Teach this span' : 'Teach a style'}>
      {count.value ? (
        <div class="countdown">
          <p role="status">{count.value.words}</p>
          <b role="timer">{Math.ceil(count.value.left)}</b>
          <Meter share={count.value.left / count.value.of} />
        </div>
      ) : (
        <>
          <form class="fields" onSubmit={submit}>
            <NameField list="style-names" defaultValue={name.value} placeholder="sway" />
            <datalist id="style-names">
              {status.value?.styles.map((each) => (
                <option key={each.name} value={each.name} />
              ))}
            </datalist>
            {dancers.length > 1 && (
              <LabelledSelect
                label="Who shows it"
                value={dancer.value}
                options={[['', 'Everyone'] as Option, ...dancers]}
                onChange={(to) => (dancer.value = to)}
              />
            )}
            <button type="submit" class="primary">
              {span ? 'Teach' : 'Start'}
            </button>
          </form>
          <ProblemNotice text={problem.value} />
          <small>
            {span
              ? 'Using the name of an existing style adds an example to it.'
              : `After a count of ${COUNTDOWN}, keep moving that one way for ${DANCE} seconds. It is kept as a take.`}{' '}
            Each dancer is recognised best from an example of their own.
          </small>
        </>
      )}
    </Dialog>
  );
}

export const teachNow = (style?: string): void =>
  openDialog(<Teach style={style} dancers={cast.value.map(({ name }) => name)} />);

interface SpanProps {
  file: string;
  from: Seconds;
  to: Seconds;
  dancers: string[];
}

export const TeachSpanButton = ({ file, from, to, dancers }: SpanProps): JSX.Element => (
  <button
    type="button"
    onClick={() => openDialog(<Teach span={{ file, from: tenths(from), to: tenths(to) }} dancers={dancers} />)}
  >
    Teach this span
  </button>
);
