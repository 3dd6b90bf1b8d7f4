import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { simplifyConfigError } from '../text/labels.ts';
import { closeDialog, Dialog } from './dialog.tsx';
import { withFields } from './form.ts';
import { NameField } from './name-field.tsx';
import { ProblemNotice } from './problem-notice.tsx';

interface Props {
  title: string;
  action: string;
  name?: string;
  /** If this rejects, the dialog stays open and displays the error. */
  onName: (name: string) => Promise<void>;
  children?: ComponentChildren;
}

export function NameDialog({ title, action, name, onName, children }: Props): JSX.Element {
  const problem = useSignal<string | undefined>(undefined);
  const submit = withFields((fields) =>
    onName(fields.name).then(closeDialog, ({ message }: Error) => (problem.value = simplifyConfigError(message))),
  );
  return (
    <Dialog title={title}>
      <form class="fields" onSubmit={submit}>
        <NameField defaultValue={name} onFocus={({ currentTarget }) => currentTarget.select()} />
        <button type="submit" class="primary">
          {action}
        </button>
      </form>
      <ProblemNotice text={problem.value} />
      {children}
    </Dialog>
  );
}
