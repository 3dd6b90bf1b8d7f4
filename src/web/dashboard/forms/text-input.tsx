import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Variant } from './schema.ts';

type Props = Omit<JSX.IntrinsicElements['input'], 'value' | 'onChange'> & {
  label: string;
  value: string;
  onChange: (text: string) => void;
};

/**
 * A text box that reports its value on Enter or on blur. While the user is typing, a new `value` does not overwrite it.
 */
export function TextInput({ label, value, onChange, ...rest }: Props): JSX.Element {
  // The handler is kept from the first keystroke, because by the last one this box may display another list item.
  const typing = useSignal<{ text: string; onChange: Props['onChange'] } | undefined>(undefined);
  return (
    <input
      {...(rest as object)}
      aria-label={label}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      value={typing.value?.text ?? value}
      onInput={({ currentTarget }) => (typing.value = { onChange, ...typing.value, text: currentTarget.value })}
      onChange={({ currentTarget }) => {
        (typing.value?.onChange ?? onChange)(currentTarget.value);
        typing.value = undefined;
      }}
    />
  );
}

export const REST = '-';

/** Parses typed text as a number or a rest if the schema allows that, and otherwise returns the text. */
export function parseScalar(text: string, { types }: Pick<Variant, 'types'>): string | number | null {
  if (types.includes('null') && text === REST) return null;
  const takesNumber = types.includes('number') || types.includes('integer');
  return takesNumber && text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}
