import type { JSX } from 'preact';
import type { SourceReport } from '../../../protocol/index.ts';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { change, parsedDraft } from '../config/draft.ts';
import { removeAt, setOrRemove } from '../config/edit.ts';
import { status } from '../connection/status.ts';
import { ConnectionForm } from '../forms/connection-form.tsx';
import { DescribeAddress } from './describe-address.tsx';

function SourceActions({ name }: { name: string }): JSX.Element {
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

/** Offers a delay that evens out the arrival of a source's samples, or to remove it again. */
function BufferOffer({ name, suggestedMs }: { name: string; suggestedMs: number }): JSX.Element | null {
  const bufferMs = Number(parsedDraft.value?.sources?.[name].bufferMs ?? 0);
  const set = (ms: number | undefined) => () => change((text) => setOrRemove(text, ['sources', name, 'bufferMs'], ms));
  if (!bufferMs && !suggestedMs) return null;
  return (
    <div class="group">
      <small class="grow">
        {bufferMs
          ? `It is delayed by ${bufferMs} ms, to steady the rhythm.`
          : 'Its samples arrive unevenly, so notes do too.'}
      </small>
      {suggestedMs > bufferMs && (
        <button type="button" class="small" onClick={set(suggestedMs)}>
          Steady the rhythm: delay by {suggestedMs} ms
        </button>
      )}
      {bufferMs > 0 && (
        <button type="button" class="small" onClick={set(undefined)}>
          Remove the delay
        </button>
      )}
    </div>
  );
}

function Source({ name, type, format, state, skipped, suggestedBufferMs, unknown = [] }: SourceReport): JSX.Element {
  const own = parsedDraft.value?.sources?.[name];
  const facts = [format && format !== 'json' ? format : type, state, skipped > 0 && `${skipped} unreadable`];
  const origin = status.value?.dropped ? 'a recording, until it is ejected' : 'from the command line';
  return (
    <li class="source">
      <div class="group">
        <p class="grow">
          <b>{name}</b> <small>{[...facts, parsedDraft.value && !own && origin].filter(Boolean).join(' · ')}</small>
        </p>
        {own && <SourceActions name={name} />}
      </div>
      {own && <BufferOffer name={name} suggestedMs={suggestedBufferMs ?? 0} />}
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

/** Lists the show's sources. Their errors are displayed in the notices at the top of the page. */
export function Sources(): JSX.Element | null {
  const { sources = [], dropped, config } = status.value ?? {};
  const idle = Object.keys(parsedDraft.value?.sources ?? {}).filter(
    (name) => !sources.some((each) => each.name === name),
  );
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
                {dropped ? 'paused while a recording plays' : 'not playing: the command line named other sensors'}
              </small>
            </p>
            <SourceActions name={name} />
          </li>
        ))}
      </ul>
    </section>
  );
}
