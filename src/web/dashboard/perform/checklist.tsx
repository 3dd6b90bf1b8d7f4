import type { JSX } from 'preact';
import type { Status } from '../../../protocol/index.ts';
import { save } from '../config/draft.ts';
import { connectionState } from '../connection/socket.ts';
import { command } from '../connection/status.ts';
import { useReply } from '../connection/use-reply.ts';
import { sensorWarnings } from '../sensors/warnings.ts';
import { openSaveAsDialog } from '../shows/dialogs.tsx';
import { turnSoundOn } from '../sound/button.tsx';
import { type Check, checksOf } from './checks.ts';
import './checklist.css';

const MARKS = { good: ['✓', 'Good'], problem: ['✕', 'Problem'], unknown: ['–', 'Not known'] };
const LOST: Check = { name: 'Tutti', state: 'problem', text: 'Tutti is not answering.' };

function Fix({ fix, status }: { fix: Check['fix']; status: Status }): JSX.Element | null {
  const button = (label: string, onClick: () => void): JSX.Element => (
    <button type="button" class="small" onClick={onClick}>
      {label}
    </button>
  );
  if (fix === 'eject') return button('Back to the sensors', () => command('eject'));
  if (fix === 'sound') return button('Play it here', turnSoundOn);
  if (!fix || (status.locked && fix !== 'sensors')) return null;
  if (fix === 'save') return button('Save', status.config.file ? save : openSaveAsDialog);
  return <a href={`#${fix}`}>{fix[0].toUpperCase() + fix.slice(1)}</a>;
}

/** While the show is locked, the list is folded to its answer and its problems. */
export function Checklist({ status }: { status: Status }): JSX.Element {
  const storage = useReply('GET /api/storage', {});
  const checks = connectionState.value === 'lost' ? [LOST] : checksOf(status, storage, sensorWarnings.value);
  const problems = checks.filter(({ state }) => state === 'problem');
  const answer = problems.length > 0 ? 'Not ready' : storage ? 'Ready' : 'Checking…';
  return (
    <details class={`card checklist ${problems.length > 0 ? 'not-ready' : storage && 'ready'}`} open={!status.locked}>
      <summary>
        <b role="status">{answer}</b>
        <span class="muted grow">{problems.map(({ name }) => name).join(' · ')}</span>
      </summary>
      <ul aria-label="Checklist">
        {checks.map(({ name, state, text, fix }) => (
          <li key={name} class={`is-${state}`}>
            <i role="img" aria-label={MARKS[state][1]}>
              {MARKS[state][0]}
            </i>
            <b>{name}</b>
            <span>{text}</span>
            <Fix fix={fix} status={status} />
          </li>
        ))}
      </ul>
    </details>
  );
}
