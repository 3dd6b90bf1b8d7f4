import type { JSX } from 'preact';

export type Option = string | readonly [value: string, words: string];

interface Props {
  label: string;
  value: string;
  options: readonly Option[];
  /** Placeholder text that is displayed while the value is empty. It cannot be selected. */
  prompt?: string;
  onChange: (value: string) => void;
}

/** A drop-down list. A value that is not among the options is still displayed. */
export function Select({ label, value, options, prompt, onChange }: Props): JSX.Element {
  const pairs = options.map((option) => (typeof option === 'string' ? [option, option] : option));
  return (
    <select aria-label={label} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
      {!pairs.some(([each]) => each === value) && (
        <option value={value} disabled>
          {value || prompt}
        </option>
      )}
      {pairs.map(([each, words]) => (
        <option key={each} value={each}>
          {words}
        </option>
      ))}
    </select>
  );
}

export const LabelledSelect = (props: Props): JSX.Element => (
  <div class="labelled">
    <span aria-hidden="true">{props.label}</span>
    <Select {...props} />
  </div>
);
