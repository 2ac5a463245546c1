import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Open for as long as it is rendered. The browser keeps the focus inside, and Escape closes it. */
export function Dialog({
  title,
  isWide,
  onClose,
  children,
}: {
  title: string;
  isWide?: boolean;
  onClose: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => void setTimeout(() => opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} class={isWide ? 'wide' : undefined} aria-label={title} onClose={onClose}>
      <div class="stack">
        <h2>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}

export function DialogActions({
  submit,
  onClose,
  children,
}: {
  submit: string;
  onClose: () => void;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="actions end">
      {children}
      <button type="button" onClick={onClose}>
        Cancel
      </button>
      <button class="primary">{submit}</button>
    </div>
  );
}
