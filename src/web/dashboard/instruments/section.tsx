import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { draft } from '../config/draft.ts';
import { instrumentsIn } from '../config/written.ts';
import { viewedScene } from '../scenes/viewed.ts';
import { AddInstrumentButton } from './add.tsx';
import { InstrumentCard } from './card.tsx';
import './instruments.css';

const allInstruments = computed(() => instrumentsIn(draft.value?.text ?? '{}'));

const cardsOf = (scene: string | undefined): JSX.Element[] =>
  allInstruments.value
    .filter((each) => each.scene === scene)
    .map((each) => <InstrumentCard key={each.path.join('/')} located={each} />);

/** The cards of the viewed scene's instruments, and then of those that play in every scene. */
export function InstrumentsSection(): JSX.Element {
  const own = cardsOf(viewedScene.value);
  const shared = viewedScene.value === undefined ? [] : cardsOf(undefined);
  return (
    <section class="music-section" aria-label="Instruments">
      <div class="heading">
        <h2>Instruments</h2>
        {own.length === 0 && <p class="muted wide-only">Each turns dancing into one musical part.</p>}
        <span class="push-right">
          <AddInstrumentButton />
        </span>
      </div>
      {own.length > 0 && <div class="instruments">{own}</div>}
      {shared.length > 0 && (
        <>
          <h3 class="title">In every scene</h3>
          <div class="instruments">{shared}</div>
        </>
      )}
    </section>
  );
}
