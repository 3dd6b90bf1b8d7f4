import type { JSX } from 'preact';
import dawn from '../../../../config/dawn.json?raw';
import night from '../../../../config/night.json?raw';
import demo from '../../../../config/sensemble.json?raw';
import street from '../../../../config/street.json?raw';
import duet from '../../../../config/two-phones.json?raw';
import { PIECES } from '../../../config/pieces.ts';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { withoutDemo } from '../config/demo.ts';
import { edit } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { showError } from '../connection/api.ts';
import { playScene } from '../scenes/viewed.ts';
import { turnSoundOn } from '../sound/button.tsx';
import { applyPiece } from './apply-piece.ts';

const TEXTS: Record<(typeof PIECES)[number]['name'], string> = { dawn, street, night, 'two-phones': duet };

async function startFrom(piece: string): Promise<void> {
  turnSoundOn();
  closeDialog();
  location.hash = '#music';
  await edit((text) => applyPiece(withoutDemo(text, demo), piece));
  await playScene(keysAt(piece, ['scenes'])[0]);
}

export const PieceList = (): JSX.Element => (
  <ul class="option-list pieces" aria-label="Pieces">
    {PIECES.map(({ name, title, about }) => (
      <li key={name}>
        <button type="button" onClick={() => startFrom(TEXTS[name]).catch(showError)}>
          <span class="grow">
            <b>{title}</b>
            <small>{about}</small>
          </span>
        </button>
      </li>
    ))}
  </ul>
);

const PiecesDialog = (): JSX.Element => (
  <Dialog title="Start from a piece">
    <p class="muted">
      Each has three scenes, for one phone a dancer. It replaces the music that plays now, which Undo brings back.
    </p>
    <PieceList />
  </Dialog>
);

export const PiecesButton = (): JSX.Element => (
  <button type="button" onClick={() => openDialog(<PiecesDialog />)}>
    Start from a piece
  </button>
);
