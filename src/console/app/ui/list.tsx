import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { showIfBelow } from './basics.js';
import { PAGE_ROWS, Pager, usePaging } from './table.js';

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

/** Scrolls the list to its current item. Unlike scrollIntoView, this leaves the page where it is. */
function reveal(list: HTMLElement | null): void {
  const current = list?.querySelector('[aria-current=true]')?.getBoundingClientRect();
  if (!list || !current) return;
  const { top, bottom } = list.getBoundingClientRect();
  list.scrollTop += Math.min(0, current.top - top) || Math.max(0, current.bottom - bottom);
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
  useLayoutEffect(() => reveal(list.current), [stop?.isCurrent && stop.key]);
  return (
    <>
      <ul class="list" ref={list} key={paging.from} aria-label={label} onKeyDown={step}>
        {items.map((it) => (
          <li key={it.key}>
            <a
              href={it.href}
              aria-current={it.isCurrent}
              tabIndex={it === stop ? 0 : -1}
              onClick={() => showIfBelow(document.querySelector('.detail'))}
            >
              {it.content}
            </a>
          </li>
        ))}
      </ul>
      <Pager paging={paging} of={label} />
    </>
  );
}
