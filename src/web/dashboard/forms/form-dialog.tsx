import type { ComponentChildren, JSX } from 'preact';
import { closeDialog, Dialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { type Change, FormContext, type FormState } from './form-state.ts';

interface Props {
  title: string;
  /** A deferred form. */
  form: FormState;
  /** A final edit, made as the form is applied. */
  last?: Change;
  /** More buttons, beside Apply. */
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** A dialog whose changes take effect together, at Apply. If Tutti refuses them, it stays open with the reason. */
export const FormDialog = ({ title, form, last, actions, children }: Props): JSX.Element => (
  <Dialog title={title}>
    <FormContext.Provider value={form}>{children}</FormContext.Provider>
    <ProblemNotice text={form.problem} />
    <div class="group">
      <button type="button" class="primary" onClick={async () => (await form.commit(last)) && closeDialog()}>
        Apply
      </button>
      {actions}
    </div>
  </Dialog>
);
