import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { EmptyState } from '../components/empty-state.tsx';
import { draft } from '../config/draft.ts';
import { mappingsIn } from '../config/written.ts';
import { isInView, viewedScene } from '../scenes/viewed.ts';
import { describeMapping } from '../text/mappings.ts';
import { MappingActions } from './actions.tsx';
import { AddMappingButton } from './add.tsx';
import { type Entry, entriesOf } from './entry.ts';
import { MappingForm } from './form.tsx';
import { LiveSignals } from './live-signals.tsx';
import './mappings.css';
import { reports } from './reports.ts';
import { Row } from './row.tsx';
import { select, selectedId, selectionKey } from './selection.ts';

const allMappings = computed(() => mappingsIn(draft.value?.text ?? '{}'));

function SelectedMapping({ entry }: { entry: Entry }): JSX.Element {
  const { id } = entry.report;
  const actions = useMemo(() => <MappingActions located={entry} />, [id, entry.config]);
  const form = useMemo(() => <MappingForm path={entry.path} />, [id]);
  return (
    <>
      <div>
        <h3>{entry.title}</h3>
        <p class="muted">{describeMapping(entry.config)}</p>
      </div>
      {actions}
      <div class="mapping-editor">
        <LiveSignals key={id} entry={entry} />
        <div class="form">{form}</div>
      </div>
    </>
  );
}

function List({ entries, selected }: { entries: Entry[]; selected: Entry | undefined }): JSX.Element {
  function rowsOf(scene: string | undefined): JSX.Element | null {
    const own = entries.filter((each) => each.scene === scene);
    if (own.length === 0) return null;
    return (
      <div>
        {viewedScene.value !== undefined && <h3 class="title">{scene ?? 'Every scene'}</h3>}
        <ul>
          {own.map((each) => (
            <Row key={each.report.id} entry={each} isSelected={each === selected} onSelect={() => select(each.path)} />
          ))}
        </ul>
      </div>
    );
  }
  return (
    <div class="card rows">
      {viewedScene.value !== undefined && rowsOf(viewedScene.value)}
      {rowsOf(undefined)}
    </div>
  );
}

/** The viewed scene's mappings as a list, and the selected one's form. */
export function MappingsSection(): JSX.Element {
  const inView = allMappings.value.filter(isInView);
  const first = inView.at(0);
  useLayoutEffect(() => {
    if (first && selectedId.peek() === undefined) select(first.path);
  }, [first]);
  const entries = entriesOf(inView, reports.value);
  const entry = entries.find(({ report }) => report.id === (selectedId.value ?? report.id));

  const pane = useRef<HTMLElement>(null);
  const revealedKey = useRef(selectionKey.value);
  useEffect(() => {
    if (!entry || revealedKey.current === selectionKey.value) return;
    revealedKey.current = selectionKey.value;
    pane.current?.scrollIntoView({ block: 'nearest' });
  }, [selectionKey.value, entry === undefined]);

  return (
    <section class="music-section" aria-label="Mappings">
      <div class="heading">
        <h2>Mappings</h2>
        <p class="muted wide-only">Each sends one movement to one note, control or address.</p>
        <AddMappingButton scene={viewedScene.value} />
      </div>
      {entries.length > 0 && (
        <div class="mappings">
          <List entries={entries} selected={entry} />
          <section ref={pane} class="card pane" aria-label="The selected mapping">
            {entry ? (
              <SelectedMapping key={selectionKey.value} entry={entry} />
            ) : (
              <EmptyState title="Pick a mapping in the list">
                <p>Its settings and its live signal appear here.</p>
              </EmptyState>
            )}
          </section>
        </div>
      )}
    </section>
  );
}
