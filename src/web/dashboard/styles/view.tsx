import type { JSX } from 'preact';
import { EmptyState, TokenRequired } from '../components/empty-state.tsx';
import { cast } from '../connection/cast.ts';
import { mayChange, useSubscription } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';
import { AddInstrumentButton } from '../instruments/add.tsx';
import { MAX_METERS, StyleCard } from './card.tsx';
import './styles.css';
import { teachNow } from './teach.tsx';

const TeachButton = (): JSX.Element => (
  <button type="button" class="primary" disabled={cast.value.length === 0} onClick={() => teachNow()}>
    Teach a style
  </button>
);

export function StylesView(): JSX.Element | null {
  const owners = ['/ensemble', ...(cast.value.length <= MAX_METERS ? ['/dancer/*'] : [])];
  useSubscription({ paths: owners.flatMap((owner) => [`${owner}/style`, `${owner}/like/*`]) });
  if (!status.value) return null;
  const { styles, dropped } = status.value;
  if (styles.length === 0 && !mayChange.value) return <TokenRequired />;
  if (styles.length === 0)
    return (
      <EmptyState title="No styles yet">
        <p>
          Show Tutti a way of moving for ten seconds, and it tells whenever someone moves that way. Or pick a span of a
          take under <a href="#takes">Takes</a>.
        </p>
        <TeachButton />
        {cast.value.length === 0 && (
          <p>
            First connect a sensor under <a href="#sensors">Sensors</a>.
          </p>
        )}
      </EmptyState>
    );
  return (
    <div class="styles">
      {mayChange.value && (
        <div class="heading">
          <TeachButton />
          <AddInstrumentButton isSecondary />
          <small class="grow">The instrument “Crossfade by style” gives each style a sound.</small>
          {dropped && (
            <button type="button" onClick={() => command('eject')}>
              Back to the sensors
            </button>
          )}
        </div>
      )}
      {styles.map((style) => (
        <StyleCard key={style.name} style={style} />
      ))}
    </div>
  );
}
