import type { JSX } from 'preact';

/** The required name box of a dialog's form. It gets the focus when the dialog opens. */
export const NameField = (props: JSX.IntrinsicElements['input']): JSX.Element => (
  <label class="grow">
    Name
    <input name="name" data-first required pattern=".*\S.*" maxLength={64} autocomplete="off" {...props} />
  </label>
);
