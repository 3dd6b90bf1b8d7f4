import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { TokenRequired } from '../components/empty-state.tsx';
import { Toggle } from '../components/toggle.tsx';
import { draft, parsedDraft } from '../config/draft.ts';
import { mayChange } from '../connection/socket.ts';
import { HarmonyRows } from '../harmony/rows.tsx';
import { InstrumentsSection } from '../instruments/section.tsx';
import { useReports } from '../mappings/reports.ts';
import { MappingsSection } from '../mappings/section.tsx';
import { selectedPath } from '../mappings/selection.ts';
import { CueSummary } from '../scenes/cue-summary.tsx';
import { SceneHeading } from '../scenes/heading.tsx';
import { SceneTabs } from '../scenes/tabs.tsx';
import { TrackRow } from '../scenes/track-row.tsx';
import { sceneNames, viewedScene, viewScene } from '../scenes/viewed.ts';
import { PieceList } from '../shows/pieces.tsx';
import { JsonPane } from './json-pane.tsx';
import './music.css';

const isJsonOpen = signal(false);
const isEmpty = computed(() => sceneNames.value.length === 0 && !parsedDraft.value?.mappings?.length);

function Scene(): JSX.Element {
  const scene = viewedScene.value;
  // Once the user works on a scene, a cue must not put another scene's controls under their hand.
  const stay = (): void => void (scene !== undefined && viewScene(scene));
  return (
    <div key={scene} class="music" onPointerDownCapture={stay} onKeyDownCapture={stay}>
      {isEmpty.value && (
        <section class="card" aria-label="Starter pieces">
          <div class="heading">
            <h2>Start from a piece</h2>
            <p class="muted">Each has three scenes, for one phone a dancer. Or build your own below.</p>
          </div>
          <PieceList />
        </section>
      )}
      <section class="card scene" aria-label="Scene">
        {scene !== undefined && <SceneHeading scene={scene} />}
        <HarmonyRows scene={scene} />
        {scene !== undefined && (
          <div class="scene-rows">
            <CueSummary scene={scene} />
            <TrackRow scene={scene} />
          </div>
        )}
      </section>
      <InstrumentsSection />
      <MappingsSection />
    </div>
  );
}

/** One scene at a time: its harmony, its instruments and, below those, its mappings. */
export function MusicView(): JSX.Element | null {
  useReports();
  if (!mayChange.value) return <TokenRequired />;
  if (!draft.value) return null;
  return (
    <>
      <div class="music-bar">
        {isJsonOpen.value ? <h2 class="grow">The show's config</h2> : <SceneTabs />}
        <Toggle on={isJsonOpen.value} onChange={(on) => (isJsonOpen.value = on)}>
          JSON
        </Toggle>
      </div>
      {isJsonOpen.value ? <JsonPane path={selectedPath.value} /> : <Scene />}
    </>
  );
}
