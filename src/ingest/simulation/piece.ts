import type { Seconds } from '../../base/units.ts';

export const TEMPO = 100;
export const BEAT: Seconds = 60 / TEMPO;
const MAX_SOLOS = 10;
const CANON_VOICES = 5;

/** The movement styles in the `styles` piece. */
export const STYLES = ['sway', 'march', 'storm'] as const;
export type Style = (typeof STYLES)[number];

/** What one dancer does in a section. Dancers with the same phrase make the same movements. */
export interface Role {
  phrase: number;
  /** The delay behind the first dancer of the phrase. */
  delay: Seconds;
  /** A movement style to dance in place of the phrase. */
  manner?: Style;
}

export interface Section {
  name: 'stillness' | 'solo' | 'unison' | 'canon' | 'groups' | Style;
  start: Seconds;
  end: Seconds;
  /** One role for each dancer, or undefined for one who stands still. */
  roles: (Role | undefined)[];
}

/** The score that the simulated ensemble dances. It is the ground truth for testing features. */
export interface Piece {
  sections: Section[];
  /** The piece loops after this time, which is the same for any number of dancers. */
  duration: Seconds;
}

export function composePiece(dancers: number): Piece {
  const sections: Section[] = [];
  let beats = 0;
  const add = (name: Section['name'], length: number, role: (dancer: number) => Role | undefined): void => {
    const roles = Array.from({ length: dancers }, (_, dancer) => role(dancer));
    sections.push({ name, start: beats * BEAT, end: (beats + length) * BEAT, roles });
    beats += length;
  };

  add('stillness', 8, () => undefined);
  const solos = Math.min(dancers, MAX_SOLOS);
  for (let soloist = 0; soloist < solos; soloist++) {
    const length = Math.round((40 * (soloist + 1)) / solos) - Math.round((40 * soloist) / solos);
    add('solo', length, (dancer) => (dancer === soloist ? { phrase: 10 + dancer, delay: 0 } : undefined));
  }
  add('unison', 20, () => ({ phrase: 0, delay: 0 }));
  add('canon', 24, (dancer) => ({ phrase: 1, delay: 0.15 * (dancer % CANON_VOICES) }));
  // Of five dancers, three in canon beside a couple in unison.
  const firstGroup = Math.round(dancers * 0.6);
  add('groups', 28, (dancer) =>
    dancer < firstGroup ? { phrase: 2, delay: 0.2 * (dancer % 3) } : { phrase: 3, delay: 0 },
  );
  return { sections, duration: beats * BEAT };
}

/** Everyone dances each style in turn, and then the dancers split into groups with different styles. */
export function composeStyles(dancers: number): Piece {
  const names = ['stillness', ...STYLES, 'groups'] as const;
  const sections = names.map((name, i): Section => {
    const roleOf = (dancer: number): Role | undefined =>
      name === 'stillness'
        ? undefined
        : { phrase: 0, delay: 0.05 * (dancer % CANON_VOICES), manner: name === 'groups' ? STYLES[dancer % 3] : name };
    const roles = Array.from({ length: dancers }, (_, dancer) => roleOf(dancer));
    return { name, start: Math.max(0, 20 * i - 16) * BEAT, end: (20 * i + 4) * BEAT, roles };
  });
  return { sections, duration: sections[sections.length - 1].end };
}

export function sectionAt({ sections, duration }: Piece, time: Seconds): Section {
  const within = ((time % duration) + duration) % duration;
  return sections.find(({ end }) => within < end) ?? sections[0];
}
