import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { currentDialog } from '../components/dialog.tsx';
import { HoldButton } from '../components/hold.tsx';
import { connectionState } from '../connection/socket.ts';
import { MusicView } from '../music/view.tsx';
import { OutputsView } from '../outputs/view.tsx';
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
  { name: 'Stage', View: StageView },
  { name: 'Music', View: MusicView },
  { name: 'Sensors', View: SensorsView },
  { name: 'Styles', View: StylesView },
  { name: 'Outputs', View: OutputsView },
  { name: 'Takes', View: TakesView },
  { name: 'Timing', View: TimingView },
].map((view) => ({ ...view, hash: `#${view.name.toLowerCase()}` }));

const hash = signal(location.hash);
addEventListener('hashchange', () => {
  hash.value = location.hash;
});

const WarningCount = (): JSX.Element | null =>
  sensorWarnings.value.size > 0 ? <b class="count">! {sensorWarnings.value.size}</b> : null;

export function App(): JSX.Element {
  // Bookmarks may still have the Music view's earlier name.
  const shown = VIEWS.find((view) => view.hash === hash.value.replace('#mappings', '#music')) ?? VIEWS[0];
  return (
    <>
      <header>
        <h1>Tutti</h1>
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <a key={view.name} href={view.hash} aria-current={view === shown ? 'page' : undefined}>
              {view.name}
              {view.name === 'Sensors' && <WarningCount />}
            </a>
          ))}
        </nav>
        <ShowsButton />
        <SoundButton />
        <HoldButton />
      </header>
      <Notices />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and must do so by keyboard too. */}
      <main tabIndex={0} aria-label={shown.name} class={connectionState.value === 'lost' ? 'stale' : undefined}>
        <shown.View />
      </main>
      <footer>
        <Transport />
        <SaveControls />
      </footer>
      <DropZone />
      {currentDialog.value}
    </>
  );
}
