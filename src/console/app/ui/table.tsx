import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatNumber } from '../words.js';

/** Long lists are shown a page at a time, which keeps the document small and the browser's search working. */
export const PAGE_ROWS = 100;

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
  /** `name` and `text` are for what a client sent, which may be long and have no spaces. */
  kind?: 'number' | 'code' | 'tight' | 'name' | 'text';
  /** It is left out on a narrow screen. */
  isExtra?: boolean;
}

const classOf = (kind: string | undefined, isExtra = false): string | undefined =>
  [kind, isExtra && 'extra'].filter(Boolean).join(' ') || undefined;

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: TableColumn<Row>[];
  keyOf?: (row: Row) => string | number;
  /** On a narrow screen each row becomes a block of named values, unless this is set. */
  keepsColumns?: boolean;
}

export function DataTable<Row>({ label, rows, columns, keyOf, keepsColumns }: TableProps<Row>): JSX.Element {
  const paging = usePaging(rows.length, PAGE_ROWS);
  const scroller = useRef<HTMLDivElement>(null);
  // The keyboard must reach a table that scrolls, and need not stop at any other.
  const [isScrollable, setScrollable] = useState(false);
  useLayoutEffect(() => {
    const box = scroller.current as HTMLElement;
    const observer = new ResizeObserver(() =>
      setScrollable(box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight),
    );
    for (const element of [box, ...box.children]) observer.observe(element);
    return () => observer.disconnect();
  }, [paging.from]);
  return (
    <div class={keepsColumns ? 'table' : 'table stacks'}>
      <div class="scroll" key={paging.from} ref={scroller} tabIndex={isScrollable ? 0 : undefined}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ title, kind, isExtra }) => (
                <th
                  key={title}
                  scope="col"
                  class={classOf(kind === 'number' || kind === 'tight' ? kind : undefined, isExtra)}
                >
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(paging.from, paging.to).map((row, index) => (
              <tr key={keyOf?.(row) ?? index}>
                {columns.map(({ title, cell, kind, isExtra }) => (
                  <td key={title} class={classOf(kind, isExtra)} data-title={title}>
                    <div>{cell(row, paging.from + index)}</div>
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
