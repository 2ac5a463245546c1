import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { CopyButton, download } from './basics.js';
import { extentOf } from './marks.js';
import type { Extent, Mark } from './marks.js';
import { isEdifactText, rowsOf, tokensOf } from './markup.js';
import type { MarkupRow } from './markup.js';
import { Pager, usePaging } from './table.js';

const PAGE_ROWS = 500;
/** A data package may be fifty times as long, and laying that out would freeze the page. */
const MAX_SHOWN = 1024 * 1024;

type Located = Mark & Extent;

interface Props {
  label: string;
  text: string;
  /** The name of the download, without its ending. */
  stem: string;
  marks?: Mark[];
  note?: string;
}

const touches = (row: MarkupRow, { start, end }: Extent): boolean =>
  row.text
    ? start < row.start + row.text.length && Math.max(end, start + 1) > row.start
    : start === row.start;

function Row({
  row,
  isFirst,
  marks,
  edifact,
}: {
  row: MarkupRow;
  isFirst: boolean;
  marks: Located[];
  edifact: boolean;
}): JSX.Element {
  const { text, start, indent, line } = row;
  const coloured = (part: string): ComponentChildren =>
    tokensOf(part, edifact).map(([piece, kind]) => (kind ? <span class={kind}>{piece}</span> : piece));
  const exact = marks.find(({ isExact }) => isExact);
  const [from, to] = exact
    ? [Math.max(0, exact.start - start), exact.end - start]
    : [text.length, text.length];
  return (
    <div>
      <div class={marks.length > 0 ? `line marked ${marks[0].tone}` : 'line'} data-line={isFirst ? line : ''}>
        <code>
          {'  '.repeat(indent)}
          {coloured(text.slice(0, from))}
          {exact && <mark>{text.slice(from, to)}</mark>}
          {coloured(text.slice(to))}
        </code>
      </div>
      {marks.map((mark) => mark.start >= start && <p class={`remark ${mark.tone}`}>{mark.message}</p>)}
    </div>
  );
}

const endingOf = (text: string): string =>
  isEdifactText(text) ? 'edi' : /^\s*[[{]/.test(text) ? 'json' : 'xml';

/** A body with line numbers and colours. It opens at the first mark. Give it a new key for a new text. */
export function CodeBlock({ label, text, stem, marks = [], note }: Props): JSX.Element {
  const isCut = text.length > MAX_SHOWN && marks.length === 0;
  const rows = useMemo(
    () => rowsOf(isCut ? text.slice(0, text.lastIndexOf('>', MAX_SHOWN) + 1 || MAX_SHOWN) : text),
    [text, isCut],
  );
  const located = useMemo(
    () =>
      marks.flatMap((mark): Located[] => {
        const extent = extentOf(text, mark.place);
        return extent ? [{ ...mark, ...extent }] : [];
      }),
    [text, JSON.stringify(marks)],
  );
  const edifact = isEdifactText(text);
  const paging = usePaging(
    rows.length,
    PAGE_ROWS,
    located.length > 0 ? rows.findIndex((row) => touches(row, located[0])) : 0,
  );
  const view = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const mark =
      view.current?.querySelector<HTMLElement>('.remark.bad') ??
      view.current?.querySelector<HTMLElement>('.remark');
    view.current?.scrollTo(0, mark ? mark.offsetTop - view.current.clientHeight / 3 : 0);
  }, [paging.from]);

  return (
    <div class="code-view">
      <div class="lines" ref={view} role="region" aria-label={label} tabIndex={0}>
        {rows.slice(paging.from, paging.to).map((row, offset) => {
          const index = paging.from + offset;
          const isFirst = index === 0 || rows[index - 1].line !== row.line;
          return (
            <Row
              key={index}
              {...{ row, isFirst, edifact }}
              marks={located.filter((mark) => touches(row, mark))}
            />
          );
        })}
      </div>
      <div class="code-foot">
        <span class="muted">
          {note}{' '}
          {isCut && <span class="block">Only the first MB shows here. The download has all of it.</span>}
        </span>
        <Pager paging={paging} of={label} />
        <CopyButton text={() => text} of={label} />
        <button type="button" class="small" onClick={() => download(`${stem}.${endingOf(text)}`, text)}>
          Download
        </button>
      </div>
    </div>
  );
}
