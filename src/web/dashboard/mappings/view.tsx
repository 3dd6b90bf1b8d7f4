import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { EmptyState, TokenRequired } from '../components/empty-state.tsx';
import { Toggle } from '../components/toggle.tsx';
import { draft } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { mappingsIn } from '../config/written.ts';
import { mayChange } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { AddInstrumentButton } from '../instruments/add.tsx';
import { describeMapping } from '../text/mappings.ts';
import { MappingActions } from './actions.tsx';
import { AddMappingButton } from './add.tsx';
import { type Entry, entriesOf } from './entry.ts';
import { MappingForm } from './form.tsx';
import { JsonPane } from './json-pane.tsx';
import { LiveSignals } from './live-signals.tsx';
import { select, selectedId, selectionKey } from './selection.ts';
import './mappings.css';
import { reports, useReports } from './reports.ts';
import { Row } from './row.tsx';
import { AddSceneButton, SceneHeading } from './scenes.tsx';

const isJsonOpen = signal(false);
const located = computed(() => mappingsIn(draft.value?.text ?? '{}'));
const scenes = computed(() => keysAt(draft.value?.text ?? '{}', ['scenes']));

function SelectedMapping({ entry }: { entry: Entry }): JSX.Element {
  const { id } = entry.report;
  const actions = useMemo(() => <MappingActions located={entry} />, [id, entry.config]);
  const form = useMemo(() => <MappingForm path={entry.path} />, [id]);
  return (
    <>
      {actions}
      <div class="mapping-editor">
        <LiveSignals key={id} entry={entry} />
        <div class="form">{form}</div>
      </div>
    </>
  );
}

export function MappingsView(): JSX.Element | null {
  useReports();
  const first = located.value.at(0);
  useLayoutEffect(() => {
    if (first && selectedId.peek() === undefined) select(first.path);
  }, [first]);
  if (!mayChange.value) return <TokenRequired />;
  if (!draft.value) return null;
  const entries = entriesOf(located.value, reports.value);
  const entry = entries.find(({ report }) => report.id === (selectedId.value ?? report.id));

  function rowsOf(scene: string | undefined): JSX.Element | null {
    const own = entries.filter((each) => each.scene === scene);
    if (own.length === 0 && scene === undefined) return null;
    return (
      <section key={scene ?? ''} aria-label={scene ?? 'Every scene'}>
        {scene !== undefined && <SceneHeading scene={scene} scenes={scenes.value} count={own.length} />}
        {scene === undefined && scenes.value.length > 0 && <h2 class="heading scene">Every scene</h2>}
        <ul>
          {own.map((each) => (
            <Row key={each.report.id} entry={each} isSelected={each === entry} onSelect={() => select(each.path)} />
          ))}
          {own.length === 0 && <li class="muted">Nothing plays in this scene yet.</li>}
        </ul>
      </section>
    );
  }

  return (
    <div class="mappings">
      <div class="card mapping-list">
        <div class="group">
          <AddInstrumentButton />
          <AddMappingButton scene={entry ? entry.scene : (status.value?.scene ?? undefined)} />
          <AddSceneButton />
        </div>
        <div class="rows">{[undefined, ...scenes.value].map(rowsOf)}</div>
      </div>
      <section class="card pane" aria-label="The selected mapping">
        <div class="heading">
          <div class="grow">
            {entry && <h2>{entry.title}</h2>}
            {entry && <p class="muted">{describeMapping(entry.config)}</p>}
          </div>
          <Toggle on={isJsonOpen.value} onChange={(on) => (isJsonOpen.value = on)}>
            JSON
          </Toggle>
        </div>
        {isJsonOpen.value && <JsonPane path={entry?.path} />}
        {!isJsonOpen.value && entry && <SelectedMapping key={selectionKey.value} entry={entry} />}
        {!isJsonOpen.value && !entry && (
          <EmptyState
            title={entries.length > 0 ? 'Pick a mapping in the list' : 'Nothing turns movement into sound yet'}
          >
            <p>
              <b>Add instrument</b> has ready-made ways to play. <b>Add mapping</b> sends one movement to one control.
            </p>
          </EmptyState>
        )}
      </section>
    </div>
  );
}
