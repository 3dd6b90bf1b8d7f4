import { audioOutputIn, withAudioOutput } from '../audio-files/edits.ts';
import { keysAt, nodeAt, removeAt, setAt, setText } from '../config/edit.ts';
import { rename } from '../config/restructure.ts';

const MUSIC_KEYS = ['harmony', 'mappings', 'scenes', 'scene'];

/**
 * Replaces a show's music with a starter piece's. The show keeps its sensors, dancers and outputs. If it has no sensors,
 * it gets simulated dancers, so that the piece is heard at once.
 */
export function applyPiece(before: string, given: string): string {
  const piece = rename(given, 'output', keysAt(given, ['outputs'])[0], audioOutputIn(before));
  let text = withAudioOutput(before);
  if (keysAt(text, ['sources']).length === 0)
    text = setAt(text, ['sources', 'simulated'], { type: 'simulate', dancers: 3 });
  for (const key of MUSIC_KEYS) text = removeAt(text, [key]);
  for (const key of MUSIC_KEYS) {
    const node = nodeAt(piece, [key]);
    if (node) text = setText(text, [key], piece.slice(node.offset, node.offset + node.length));
  }
  return text;
}
