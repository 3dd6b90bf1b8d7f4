import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { currentDialog } from '../components/dialog.tsx';
import { HoldButton } from '../components/hold.tsx';
import { connectionState } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { MusicView } from '../music/view.tsx';
import { OutputsView } from '../outputs/view.tsx';
import { PerformView } from '../perform/view.tsx';
import { SensorsView } from '../sensors/view.tsx';
import { sensorWarnings } from '../sensors/warnings.ts';
import { ShowsButton } from '../shows/dialogs.tsx';
import { SoundButton } from '../sound/button.tsx';
import { StageView } from '../stage/view.tsx';
import { StylesView } from '../styles/view.tsx';
import { TakesView } from '../takes/view.tsx';
import { TimingView } from '../timing/view.tsx';
import { DropZone } from './drop-zone.tsx';
import { SaveControls } from './save-controls.tsx';
import './shell.css';
import { Notices } from './notices.tsx';
import { Transport } from './transport.tsx';

const VIEWS = [
  { name: 'Stage', View: StageView, worksWhileLocked: true },
  { name: 'Music', View: MusicView },
  { name: 'Sensors', View: SensorsView, worksWhileLocked: true },
  { name: 'Styles', View: StylesView },
  { name: 'Outputs', View: OutputsView },
  { name: 'Takes', View: TakesView },
  { name: 'Timing', View: TimingView, worksWhileLocked: true },
  { name: 'Perform', View: PerformView, worksWhileLocked: true },
].map((view) => ({ ...view, hash: `#${view.name.toLowerCase()}` }));

const hash = signal(location.hash);
addEventListener('hashchange', () => {
  hash.value = location.hash;
});

const isLocked = computed(() => status.value?.locked === true);
/** During a performance, a stray tap must not stop the sound or move it to a tablet. */
const isSoundLocked = computed(() => isLocked.value && status.value?.audio.playing);

const WarningCount = (): JSX.Element | null =>
  sensorWarnings.value.size > 0 ? <b class="count">! {sensorWarnings.value.size}</b> : null;

export function App(): JSX.Element {
  const views = VIEWS.filter((view) => view.worksWhileLocked || !isLocked.value);
  // Bookmarks may still have the Music view's earlier name.
  const wanted = VIEWS.find((view) => view.hash === hash.value.replace('#mappings', '#music')) ?? VIEWS[0];
  const shown = views.includes(wanted) ? wanted : views[views.length - 1];
  // The Perform view has its own Hold and Record.
  const isPerforming = shown.View === PerformView;
  return (
    <>
      <header>
        <h1>Tutti</h1>
        <nav aria-label="Views">
          {views.map((view) => (
            <a key={view.name} href={view.hash} aria-current={view === shown ? 'page' : undefined}>
              {view.name}
              {view.name === 'Sensors' && <WarningCount />}
            </a>
          ))}
        </nav>
        {isLocked.value ? <span class="tag good">Show locked</span> : <ShowsButton />}
        {!isSoundLocked.value && <SoundButton />}
        {!isPerforming && <HoldButton />}
      </header>
      <Notices />
      <main
        key={shown.name}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and must do so by keyboard too.
        tabIndex={0}
        aria-label={shown.name}
        class={connectionState.value === 'lost' ? 'stale' : undefined}
      >
        <shown.View />
      </main>
      {!isPerforming && (
        <footer>
          <Transport />
          {!isLocked.value && <SaveControls />}
        </footer>
      )}
      <DropZone />
      {currentDialog.value}
    </>
  );
}
