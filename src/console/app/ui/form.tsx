import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';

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
  selection,
  ...labels
}: Control & {
  rows: number;
  placeholder?: string;
  selection?: { start: number; end: number };
}): JSX.Element {
  const area = useRef<HTMLTextAreaElement>(null);
  // A text area has no line numbers, so the place of a mistake is selected. This waits for its dialog to open.
  useEffect(() => {
    const element = area.current;
    if (!selection || !element) return;
    // Browsers scroll to the caret as the focus comes, but not to a selection.
    element.blur();
    element.setSelectionRange(selection.start, selection.start);
    element.focus();
    element.setSelectionRange(selection.start, selection.end);
  }, [selection]);
  return (
    <Field {...labels}>
      {(link) => (
        <textarea
          ref={area}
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
