import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount } from '../../../base/format.ts';
import type { OutputReport } from '../../../base/protocol.ts';
import { remove, sendersTo } from '../config/arranging.ts';
import { change, draft, written } from '../config/draft.ts';
import { ConnectionForm } from '../forms/connection.tsx';
import { Typed } from '../forms/typed.tsx';
import { AddInstrumentButton } from '../instruments/add.tsx';
import { mayChange } from '../link/socket.ts';
import { command, status } from '../link/status.ts';
import { closeDialog, Dialog, openDialog } from '../parts/dialog.tsx';
import { Empty, Locked } from '../parts/empty.tsx';
import { AddOutputButton } from './add.tsx';
import { LatestAddresses, LatestMidi } from './latest.tsx';
import './outputs.css';
import { type Probe, SweepButton } from './sweep.tsx';

function Trial({ name, type }: OutputReport): JSX.Element {
  const probe = useSignal<Probe>(
    type === 'midi' ? { output: name, channel: 1, cc: 74 } : { output: name, address: '/test' },
  );
  const box = (key: keyof Probe, label: string, limits?: { min: number; max: number }): JSX.Element => (
    <div class={limits ? 'labelled' : 'labelled grow'}>
      <span aria-hidden="true">{label}</span>
      <Typed
        label={`${label} to try on ${name}`}
        {...(limits && { type: 'number', class: 'short', ...limits })}
        value={String(probe.value[key])}
        onChange={(text) => (probe.value = { ...probe.value, [key]: limits ? Number(text) : text })}
      />
    </div>
  );
  return (
    <div class="fields">
      {type === 'midi' ? box('channel', 'Channel', { min: 1, max: 16 }) : box('address', 'Address')}
      <button type="button" aria-label={`Send a test to ${name}`} onClick={() => command('outputs/test', probe.value)}>
        Send a test
      </button>
      {type === 'midi' && box('cc', 'Controller', { min: 0, max: 119 })}
      <SweepButton probe={probe.value} label={`Sweep a control of ${name}`} />
    </div>
  );
}

function Output(output: OutputReport): JSX.Element {
  const { name, type, state, target, sent } = output;
  const senders = draft.value ? sendersTo(draft.value.text, 'output', name).length : 0;
  const edit = (): void =>
    openDialog(
      <Dialog title={`Output: ${name}`}>
        <ConnectionForm section="outputs" name={name} action="Apply" onDone={closeDialog}>
          <button
            type="button"
            class="last"
            onClick={() => {
              change((text) => remove(text, 'output', name));
              closeDialog();
            }}
          >
            Remove{senders > 0 && `, with its ${formatCount(senders, 'mapping')}`}
          </button>
        </ConnectionForm>
      </Dialog>,
    );
  return (
    <li class="card">
      <div class="heading">
        <h3>{name}</h3>
        <b class={state === 'open' ? 'tag good' : 'tag warn'}>{state === 'open' ? '✓ Open' : '⚠ Waiting'}</b>
        {written.value?.outputs?.[name] ? (
          <button type="button" class="small last" aria-label={`Edit ${name}`} onClick={edit}>
            Edit
          </button>
        ) : (
          <small class="last">From the command line</small>
        )}
      </div>
      <p class="quiet">
        {type.toUpperCase()} to {target} · {formatCount(senders, 'mapping')} · {sent.toLocaleString('en')} sent
      </p>
      {type === 'midi' && <LatestMidi output={name} />}
      {type !== 'midi' && type !== 'ws' && <LatestAddresses output={name} />}
      <Trial {...output} />
    </li>
  );
}

export function OutputsView(): JSX.Element | null {
  if (!mayChange.value) return <Locked />;
  const outputs = status.value?.outputs;
  if (!outputs) return null;
  if (outputs.length === 0)
    return (
      <Empty title="The music goes nowhere yet">
        <p>Add an output for each synthesizer or program that is to hear the dancers.</p>
        <AddOutputButton />
      </Empty>
    );
  return (
    <>
      <div class="heading">
        <h2 class="grow">Where the music goes</h2>
        <AddInstrumentButton isQuiet />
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
