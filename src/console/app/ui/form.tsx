import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

export type Option = readonly [value: string, label: string];

interface Labelled {
  label: string;
  hint?: string;
  /** For a control whose place already says what it is. */
  hideLabel?: boolean;
}

interface Control extends Labelled {
  value: string;
  onChange: (value: string) => void;
  required?: boolean;
}

function Field({
  label,
  hint,
  hideLabel,
  children,
}: Labelled & {
  children: (link: { id: string; 'aria-describedby'?: string }) => ComponentChildren;
}): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={hideLabel ? 'unseen' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Input({
  value,
  onChange,
  required,
  type = 'text',
  placeholder,
  ...labels
}: Control & { type?: 'text' | 'search' | 'password' | 'date'; placeholder?: string }): JSX.Element {
  return (
    <Field {...labels}>
      {(link) => (
        <input
          {...link}
          {...{ type: type as 'text', value, required, placeholder }}
          autocomplete={type === 'password' ? 'new-password' : 'off'}
          spellcheck={false}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function Select({
  value,
  onChange,
  required,
  options,
  ...labels
}: Control & { options: readonly Option[] }): JSX.Element {
  return (
    <Field {...labels}>
      {(link) => (
        <select
          {...link}
          value={value}
          required={required}
          onChange={(event) => onChange(event.currentTarget.value)}
        >
          {options.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function FileInput({
  onChange,
  ...labels
}: Labelled & { onChange: (file?: File) => void }): JSX.Element {
  return (
    <Field {...labels}>
      {(link) => (
        <input
          {...link}
          type="file"
          required
          onChange={(event) => onChange(event.currentTarget.files?.[0])}
        />
      )}
    </Field>
  );
}

export function TextArea({
  value,
  onChange,
  required,
  rows,
  placeholder,
  ...labels
}: Control & { rows: number; placeholder?: string }): JSX.Element {
  return (
    <Field {...labels}>
      {(link) => (
        <textarea
          {...link}
          {...{ value, required, rows, placeholder }}
          spellcheck={false}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function Checks({
  label,
  hint,
  options,
  values,
  onChange,
}: Labelled & {
  options: readonly Option[];
  values: string[];
  onChange: (values: string[]) => void;
}): JSX.Element {
  const toggle = (value: string): void =>
    onChange(values.includes(value) ? values.filter((it) => it !== value) : [...values, value]);
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="checks">
        {options.map(([value, text]) => (
          <label key={value}>
            <input type="checkbox" checked={values.includes(value)} onChange={() => toggle(value)} />
            {text}
          </label>
        ))}
      </div>
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}

export function Form({
  onSubmit,
  children,
}: {
  onSubmit: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return (
    <form class="stack" onSubmit={submit}>
      {children}
    </form>
  );
}

/** One of a few views. */
export function Switch<T extends string>({
  label,
  options,
  value,
  onChange,
}: {
  label: string;
  options: readonly T[];
  value: T;
  onChange: (value: T) => void;
}): JSX.Element {
  return (
    <div class="switch" role="group" aria-label={label}>
      {options.map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {option}
        </button>
      ))}
    </div>
  );
}

/** Open for as long as it is rendered. The browser keeps the focus inside, and Escape closes it. */
export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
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
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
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
