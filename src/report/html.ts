/** Text that is already markup. */
export class Html {
  constructor(readonly text: string) {}
}

type Piece = Html | string | number | false | Piece[];

function markup(piece: Piece): string {
  if (Array.isArray(piece)) return piece.map(markup).join('');
  if (piece instanceof Html) return piece.text;
  return piece === false ? '' : String(piece).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template tag that escapes every plain string, so that a dancer's or a file's name cannot inject markup. */
export const html = (parts: TemplateStringsArray, ...pieces: Piece[]): Html =>
  new Html(parts.reduce((text, part, i) => text + markup(pieces[i - 1]) + part));
