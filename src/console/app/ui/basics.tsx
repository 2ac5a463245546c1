import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Action, Loaded } from '../api.js';

export type Tone = 'good' | 'bad' | 'warn' | 'info' | 'plain';

interface Parent {
  children?: ComponentChildren;
}

export function PageTitle({
  title,
  about,
  children,
}: Parent & { title: string; about: string }): JSX.Element {
  return (
    <div class="page-title">
      <div>
        <h1>{title}</h1>
        <p class="muted">{about}</p>
      </div>
      <div class="actions">{children}</div>
    </div>
  );
}

export function Card({
  title,
  actions,
  children,
}: Parent & { title: string; actions?: ComponentChildren }): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <div class="card-title">
        <h2>{title}</h2>
        {actions && <div class="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** The detail beside a list. It may follow the newest item, so it stays at `href` once the user turns to it. */
export function DetailCard({
  label,
  href,
  children,
}: Parent & { label: string; href?: string }): JSX.Element {
  const stay = (): void => {
    if (href && location.hash !== href) location.replace(href);
  };
  return (
    <section class="card detail" aria-label={label} onPointerDown={stay} onKeyDown={stay} onWheel={stay}>
      {children}
    </section>
  );
}

/** On a narrow screen a second column stands below the first, where a change to it would not be seen. */
export function showIfBelow(column: HTMLElement | null): void {
  const first = column?.previousElementSibling as HTMLElement | null | undefined;
  if (column && first && column.offsetTop > first.offsetTop) scrollTo({ top: column.offsetTop - 56 });
}

export const Badge = ({ tone = 'plain', children }: Parent & { tone?: Tone }): JSX.Element => (
  <span class={`badge ${tone}`}>{children}</span>
);

export function Empty({ title, children }: Parent & { title: string }): JSX.Element {
  return (
    <div class="empty">
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}

export const ErrorNote = ({ error }: { error?: string }): JSX.Element | null =>
  error ? (
    <p class="notice bad" role="alert">
      {error}
    </p>
  ) : null;

/** How an action ended. */
export function Feedback({ action: { error, done } }: { action: Action }): JSX.Element {
  return (
    <>
      <ErrorNote error={error} />
      <p class="notice good" role="status">
        {done}
      </p>
    </>
  );
}

export function Await<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children: (data: T) => ComponentChildren;
}): JSX.Element {
  if (loaded.data !== undefined) return <>{children(loaded.data)}</>;
  return loaded.error ? <ErrorNote error={loaded.error} /> : <p class="loading">Loading…</p>;
}

/** Named values. Those that are absent are left out. */
export function FactList({ facts }: { facts: Record<string, ComponentChildren> }): JSX.Element {
  return (
    <dl class="facts">
      {Object.entries(facts)
        .filter(([, value]) => value !== undefined && value !== '' && value !== false)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** Outside a secure context there is no clipboard API, and a mock in a container is often reached so. */
async function copy(text: string, beside: HTMLElement): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  const area = Object.assign(document.createElement('textarea'), { value: text, className: 'unseen' });
  beside.after(area);
  area.select();
  const isCopied = document.execCommand('copy');
  area.remove();
  beside.focus();
  if (!isCopied) throw new Error('The browser refused.');
}

export function CopyButton({
  text,
  label = 'Copy',
  of,
}: {
  text: () => string;
  label?: string;
  of?: string;
}): JSX.Element {
  const [result, setResult] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setResult(undefined), 1500);
    return () => clearTimeout(timer);
  }, [result]);
  const onClick = (button: HTMLElement): void =>
    void copy(text(), button).then(
      () => setResult('Copied'),
      () => setResult('Not copied'),
    );
  return (
    <button type="button" class="small" aria-live="polite" onClick={(event) => onClick(event.currentTarget)}>
      {result ?? label}
      {of && <span class="unseen"> {of}</span>}
    </button>
  );
}

export function download(name: string, content: string | Blob): void {
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
