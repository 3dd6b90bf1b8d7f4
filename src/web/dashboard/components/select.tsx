import type { JSX } from 'preact';

export type Option = string | readonly [value: string, words: string];
export type OptionGroup = readonly [title: string, options: readonly Option[]];

interface Props {
  label: string;
  value: string;
  options?: readonly Option[];
  /** More options, under headings. */
  groups?: readonly OptionGroup[];
  /** Placeholder text that is displayed while the value is empty. It cannot be selected. */
  prompt?: string;
  class?: string;
  onChange: (value: string) => void;
}

const pairOf = (option: Option): readonly [string, string] => (typeof option === 'string' ? [option, option] : option);

const elementsOf = (options: readonly Option[]): JSX.Element[] =>
  options.map(pairOf).map(([value, words]) => (
    <option key={value} value={value}>
      {words}
    </option>
  ));

/** A drop-down list. A value that is not among the options is still displayed. */
export function Select({ label, value, options = [], groups = [], prompt, onChange, ...rest }: Props): JSX.Element {
  const all = [...options, ...groups.flatMap(([, each]) => each)];
  return (
    <select {...rest} aria-label={label} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
      {!all.some((option) => pairOf(option)[0] === value) && (
        <option value={value} disabled>
          {value || prompt}
        </option>
      )}
      {elementsOf(options)}
      {groups.map(
        ([title, each]) =>
          each.length > 0 && (
            <optgroup key={title} label={title}>
              {elementsOf(each)}
            </optgroup>
          ),
      )}
    </select>
  );
}

export const LabelledSelect = (props: Props): JSX.Element => (
  <div class="labelled">
    <span aria-hidden="true">{props.label}</span>
    <Select {...props} />
  </div>
);
