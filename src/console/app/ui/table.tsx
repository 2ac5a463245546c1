import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatNumber } from '../words.js';

/** Long lists are shown a page at a time, which keeps the document small and the browser's search working. */
const PAGE_ROWS = 100;

export interface Paging {
  from: number;
  to: number;
  total: number;
  size: number;
  show: (index: number) => void;
}

export function usePaging(total: number, size: number, first = 0): Paging {
  const [index, show] = useState(first);
  const from = size * Math.floor(Math.max(0, Math.min(index, total - 1)) / size);
  return { from, to: Math.min(total, from + size), total, size, show };
}

export function Pager({
  paging: { from, to, total, size, show },
  of,
}: {
  paging: Paging;
  of: string;
}): JSX.Element | null {
  if (total <= size) return null;
  const steps: [string, string, number, boolean][] = [
    ['First', '«', 0, from === 0],
    ['Previous', '‹', from - size, from === 0],
    ['Next', '›', to, to === total],
    ['Last', '»', total - 1, to === total],
  ];
  return (
    <div class="pager" role="group" aria-label={`Pages of ${of}`}>
      <span>
        {formatNumber(from + 1)}–{formatNumber(to)} of {formatNumber(total)}
      </span>
      {steps.map(([name, sign, index, isOff]) => (
        <button
          key={name}
          type="button"
          class="small"
          aria-label={`${name} page`}
          aria-disabled={isOff}
          onClick={() => show(index)}
        >
          {sign}
        </button>
      ))}
    </div>
  );
}

export interface TableColumn<Row> {
  title: string;
  cell: (row: Row, index: number) => ComponentChildren;
  kind?: 'number' | 'code' | 'tight';
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: TableColumn<Row>[];
  keyOf?: (row: Row) => string | number;
}

export function DataTable<Row>({ label, rows, columns, keyOf }: TableProps<Row>): JSX.Element {
  const paging = usePaging(rows.length, PAGE_ROWS);
  return (
    <div class="table">
      <div class="scroll" key={paging.from}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ title, kind }) => (
                <th key={title} scope="col" class={kind === 'code' ? undefined : kind}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(paging.from, paging.to).map((row, index) => (
              <tr key={keyOf?.(row) ?? index}>
                {columns.map(({ title, cell, kind }) => (
                  <td key={title} class={kind}>
                    {cell(row, paging.from + index)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager paging={paging} of={label} />
    </div>
  );
}

export interface Item {
  key: string | number;
  href: string;
  isCurrent: boolean;
  content: ComponentChildren;
}

/** The list is one stop for Tab. Within it, the arrow keys move and open. */
function step(event: KeyboardEvent): void {
  const links = [...(event.currentTarget as HTMLElement).querySelectorAll('a')];
  const index = links.indexOf(event.target as HTMLAnchorElement);
  const targets: Partial<Record<string, number>> = {
    ArrowUp: index - 1,
    ArrowDown: index + 1,
    Home: 0,
    End: links.length - 1,
  };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  const link = links[Math.max(0, Math.min(target, links.length - 1))];
  link.focus();
  location.replace(link.href);
}

/** Links to the things of which the page shows one. */
export function List<Row>({
  label,
  rows,
  item,
}: {
  label: string;
  rows: readonly Row[];
  item: (row: Row) => Item;
}): JSX.Element {
  const [first] = useState(() => rows.findIndex((row) => item(row).isCurrent));
  const paging = usePaging(rows.length, PAGE_ROWS, first);
  const items = rows.slice(paging.from, paging.to).map(item);
  const stop = items.find(({ isCurrent }) => isCurrent) ?? items.at(0);
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(
    () => void list.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [stop?.isCurrent && stop.key],
  );
  return (
    <>
      <ul class="list" ref={list} key={paging.from} aria-label={label} onKeyDown={step}>
        {items.map((it) => (
          <li key={it.key}>
            <a href={it.href} aria-current={it.isCurrent} tabIndex={it === stop ? 0 : -1}>
              {it.content}
            </a>
          </li>
        ))}
      </ul>
      <Pager paging={paging} of={label} />
    </>
  );
}
