import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatCount } from '../../../base/format.ts';
import { takesMidi } from '../../../mapping/outputs/kinds.ts';
import type { OutputReport } from '../../../protocol/index.ts';
import { ConfigSlider, PERCENT } from '../components/config-slider.tsx';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { EmptyState, TokenRequired } from '../components/empty-state.tsx';
import { change, draft, parsedDraft } from '../config/draft.ts';
import { referencesTo, remove } from '../config/restructure.ts';
import { mayChange } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';
import { ConnectionForm } from '../forms/connection-form.tsx';
import { TextInput } from '../forms/text-input.tsx';
import { AddInstrumentButton } from '../instruments/add.tsx';
import { AddOutputButton } from './add.tsx';
import { LatestAddresses, LatestMidi } from './latest.tsx';
import './outputs.css';
import { SweepButton, type TestTarget } from './sweep.tsx';

function TestControls({ name, type }: OutputReport): JSX.Element {
  const testTarget = useSignal<TestTarget>(
    takesMidi(type) ? { output: name, channel: 1, cc: 74 } : { output: name, address: '/test' },
  );
  const field = (key: keyof TestTarget, label: string, limits?: { min: number; max: number }): JSX.Element => (
    <div class={limits ? 'labelled' : 'labelled grow'}>
      <span aria-hidden="true">{label}</span>
      <TextInput
        label={`${label} to try on ${name}`}
        {...(limits && { type: 'number', class: 'short', ...limits })}
        value={String(testTarget.value[key])}
        onChange={(text) => (testTarget.value = { ...testTarget.value, [key]: limits ? Number(text) : text })}
      />
    </div>
  );
  return (
    <div class="fields">
      <div class="fields grow">
        {takesMidi(type) ? field('channel', 'Channel', { min: 1, max: 16 }) : field('address', 'Address')}
        <button
          type="button"
          aria-label={`Send a test to ${name}`}
          onClick={() => command('outputs/test', testTarget.value)}
        >
          Send a test
        </button>
      </div>
      <div class="fields">
        {takesMidi(type) && field('cc', 'Controller', { min: 0, max: 119 })}
        <SweepButton testTarget={testTarget.value} label={`Sweep a control of ${name}`} />
      </div>
    </div>
  );
}

/** Counts what sends to an output, such as `2 instruments, 1 mapping`. */
function describeSenders(text: string, output: string): string {
  const kinds = referencesTo(text, 'output', output).map(({ what }) => what);
  return [...new Set(kinds)].map((kind) => formatCount(kinds.filter((each) => each === kind).length, kind)).join(', ');
}

function Output(output: OutputReport): JSX.Element {
  const { name, type, state, target, sent } = output;
  const written = parsedDraft.value?.outputs?.[name];
  const senders = useMemo(() => describeSenders(draft.value?.text ?? '{}', name), [draft.value, name]);
  const edit = (): void =>
    openDialog(
      <Dialog title={`Output: ${name}`}>
        <ConnectionForm section="outputs" name={name} action="Apply" onDone={closeDialog}>
          <button
            type="button"
            class="push-right"
            onClick={() => {
              change((text) => remove(text, 'output', name));
              closeDialog();
            }}
          >
            Remove{senders && `, with its ${senders}`}
          </button>
        </ConnectionForm>
      </Dialog>,
    );
  return (
    <li class="card">
      <div class="heading">
        <h3>{name}</h3>
        <b class={state === 'open' ? 'tag good' : 'tag warn'}>{state === 'open' ? '✓ Open' : '⚠ Waiting'}</b>
        {written ? (
          <button type="button" class="small push-right" aria-label={`Edit ${name}`} onClick={edit}>
            Edit
          </button>
        ) : (
          <small class="push-right">From the command line</small>
        )}
      </div>
      <p class="muted">
        {type.toUpperCase()} to {target} · {senders || 'not used yet'} · {sent.toLocaleString('en')} sent
      </p>
      {type === 'audio' && written && (
        <div class="knob">
          <span aria-hidden="true">Volume</span>
          <ConfigSlider
            label={`Volume of ${name}`}
            path={['outputs', name, 'volume']}
            value={Number(written.volume ?? 1)}
            scale={{ ...PERCENT, max: 2 }}
          />
        </div>
      )}
      {takesMidi(type) && <LatestMidi output={name} />}
      {!takesMidi(type) && type !== 'ws' && <LatestAddresses output={name} />}
      <TestControls {...output} />
    </li>
  );
}

export function OutputsView(): JSX.Element | null {
  if (!mayChange.value) return <TokenRequired />;
  const outputs = status.value?.outputs;
  if (!outputs) return null;
  if (outputs.length === 0)
    return (
      <EmptyState title="No outputs yet">
        <p>Add an output for each synthesizer or program that the dancers should play.</p>
        <AddOutputButton />
      </EmptyState>
    );
  return (
    <>
      <div class="heading">
        <h2 class="grow">Where the music goes</h2>
        <AddInstrumentButton isSecondary />
        <AddOutputButton />
      </div>
      <ul class="outputs">
        {outputs.map((output) => (
          <Output key={output.name + output.type} {...output} />
        ))}
      </ul>
    </>
  );
}
