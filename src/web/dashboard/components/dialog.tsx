import { signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { HoldButton, ReleaseButton } from './hold.tsx';

/** The modal dialog that is open now, if any. */
export const currentDialog = signal<JSX.Element | undefined>(undefined);

export function openDialog(dialog: JSX.Element): void {
  currentDialog.value = dialog;
}

export function closeDialog(): void {
  currentDialog.value = undefined;
}

interface Props {
  title: string;
  isWide?: boolean;
  onClose?: () => void;
  children: ComponentChildren;
}

/** A modal dialog. It has its own Hold button, because it blocks the one on the page. */
export function Dialog({ title, isWide, onClose = closeDialog, children }: Props): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    (dialog?.querySelector<HTMLElement>('[data-first]') ?? dialog?.querySelector('h2'))?.focus();
    // Closing the dialog returns the focus to the element that had it before.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      class={isWide ? 'wide' : undefined}
      aria-label={title}
      onCancel={(event) => {
        if (event.target !== element.current) return;
        event.preventDefault();
        onClose();
      }}
    >
      <div class="heading">
        <h2 class="grow" tabIndex={-1}>
          {title}
        </h2>
        <ReleaseButton />
        <HoldButton />
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
      <div class="contents">{children}</div>
    </dialog>
  );
}
