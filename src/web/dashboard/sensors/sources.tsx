import type { JSX } from 'preact';
import type { SourceReport } from '../../../base/protocol.ts';
import { change, written } from '../config/draft.ts';
import { removeAt } from '../config/edit.ts';
import { ConnectionForm } from '../forms/connection.tsx';
import { status } from '../link/status.ts';
import { closeDialog, Dialog, openDialog } from '../parts/dialog.tsx';
import { DescribeAddress } from './describe.tsx';

function Actions({ name }: { name: string }): JSX.Element {
  const edit = (): void =>
    openDialog(
      <Dialog title={`Source: ${name}`}>
        <ConnectionForm section="sources" name={name} action="Apply" onDone={closeDialog} />
      </Dialog>,
    );
  return (
    <>
      <button type="button" class="small" aria-label={`Edit ${name}`} onClick={edit}>
        Edit
      </button>
      <button
        type="button"
        class="small"
        aria-label={`Remove ${name}`}
        onClick={() => change((text) => removeAt(text, ['sources', name]))}
      >
        Remove
      </button>
    </>
  );
}

function Source({ name, type, format, state, skipped, unknown = [] }: SourceReport): JSX.Element {
  const own = written.value?.sources?.[name];
  const facts = [format && format !== 'json' ? format : type, state, skipped > 0 && `${skipped} unreadable`];
  const origin = status.value?.dropped ? 'a recording, until it is ejected' : 'from the command line';
  return (
    <li class="source">
      <div class="group">
        <p class="grow">
          <b>{name}</b> <small>{[...facts, written.value && !own && origin].filter(Boolean).join(' · ')}</small>
        </p>
        {own && <Actions name={name} />}
      </div>
      {unknown.map(({ address, from }) => (
        <div key={address + from} class="group">
          <small class="grow">
            {from} sends <code>{address}</code>, which Tutti does not know.
          </small>
          {own && (
            <button
              type="button"
              class="small"
              aria-label={`Describe ${address}`}
              onClick={() => openDialog(<DescribeAddress source={name} address={address} />)}
            >
              Describe
            </button>
          )}
        </div>
      ))}
    </li>
  );
}

/** Where samples come from. Their problems are among the notices. */
export function Sources(): JSX.Element | null {
  const { sources = [], dropped, config } = status.value ?? {};
  const idle = Object.keys(written.value?.sources ?? {}).filter((name) => !sources.some((each) => each.name === name));
  if (!config || sources.length + idle.length === 0) return null;
  return (
    <section class="card sources">
      <h2>Sources</h2>
      <ul>
        {sources.map((source) => (
          <Source key={source.name} {...source} />
        ))}
        {idle.map((name) => (
          <li key={name} class="group">
            <p class="grow">
              <b>{name}</b>{' '}
              <small>
                {dropped ? 'rests while a recording plays' : 'not playing: the command line named other sensors'}
              </small>
            </p>
            <Actions name={name} />
          </li>
        ))}
      </ul>
    </section>
  );
}
