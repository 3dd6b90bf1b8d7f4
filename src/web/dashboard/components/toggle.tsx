import type { ComponentChildren, JSX } from 'preact';

interface Props {
  on: boolean;
  onChange: (on: boolean) => void;
  label?: string;
  children: ComponentChildren;
}

export const Toggle = ({ on, onChange, label, children }: Props): JSX.Element => (
  <button type="button" aria-pressed={on} aria-label={label} onClick={() => onChange(!on)}>
    {children}
  </button>
);
