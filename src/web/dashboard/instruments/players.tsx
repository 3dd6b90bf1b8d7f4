import type { JSX } from 'preact';
import { DancerLabel } from '../components/dancer-label.tsx';
import { Toggle } from '../components/toggle.tsx';
import { cast, type Dancer, roleNames } from '../connection/cast.ts';

/** A crowd is not offered in full. */
const MAX_OFFERED = 40;

const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export const dancerNamed = (name: string): Dancer | undefined =>
  cast.value.find((dancer) => isSame(dancer.name, name) || dancer.segment === name);

interface Props {
  /** Undefined for everyone. */
  dancers: string[] | undefined;
  /** Gets a function, because an earlier choice may not have reached the config yet. */
  onChange: (update: (dancers: string[] | undefined) => string[] | undefined) => void;
}

/** Chooses who plays: everyone, or any of the dancers and of the roles that no one has taken yet. */
export function PlayerChoice({ dancers, onChange }: Props): JSX.Element {
  const known = [...roleNames.value, ...cast.value.slice(0, MAX_OFFERED).map(({ name }) => name)];
  const names = [...known, ...(dancers ?? [])]
    .filter((name, i, all) => all.findIndex((other) => isSame(name, other)) === i)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const toggle = (name: string, on: boolean): void =>
    onChange((before = []) => {
      const after = [...before.filter((each) => !isSame(each, name)), ...(on ? [name] : [])];
      return after.length > 0 ? after : undefined;
    });
  return (
    <fieldset class="group players" aria-label="Who plays">
      <Toggle on={!dancers} onChange={() => onChange(() => undefined)}>
        Everyone
      </Toggle>
      {names.map((name) => (
        <Toggle
          key={name}
          on={dancers?.some((each) => isSame(each, name)) ?? false}
          onChange={(on) => toggle(name, on)}
        >
          <DancerLabel name={name} colour={dancerNamed(name)?.colour ?? 'var(--muted)'} />
        </Toggle>
      ))}
    </fieldset>
  );
}
