import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { CopyButton, download } from './basics.js';
import { isEdifactText, rowsOf, tokensOf } from './markup.js';
import { Pager, usePaging } from './table.js';

const PAGE_ROWS = 500;

export interface Mark {
  line: number;
  tone: 'bad' | 'warn';
  message: string;
}

interface Props {
  label: string;
  text: string;
  /** The name of the download, without its ending. */
  stem: string;
  marks?: Mark[];
  note?: string;
}

/** A body with line numbers and colours. It opens at the first mark. Give it a new key for a new text. */
export function CodeBlock({ label, text, stem, marks = [], note }: Props): JSX.Element {
  const { texts, lines } = useMemo(() => rowsOf(text), [text]);
  const edifact = isEdifactText(text);
  const paging = usePaging(texts.length, PAGE_ROWS, marks.length > 0 ? lines.indexOf(marks[0].line) : 0);
  const view = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const mark =
      view.current?.querySelector<HTMLElement>('.remark.bad') ??
      view.current?.querySelector<HTMLElement>('.remark');
    view.current?.scrollTo(0, mark ? mark.offsetTop - view.current.clientHeight / 3 : 0);
  }, [paging.from]);

  const rows = texts.slice(paging.from, paging.to).map((row, offset) => {
    const index = paging.from + offset;
    const isFirst = lines[index] !== lines[index - 1];
    const own = marks.filter(({ line }) => line === lines[index]);
    return (
      <div key={index}>
        <div
          class={own.length > 0 ? `line marked ${own[0].tone}` : 'line'}
          data-line={isFirst ? lines[index] : ''}
        >
          <code>
            {tokensOf(row, edifact).map(([piece, kind]) =>
              kind ? <span class={kind}>{piece}</span> : piece,
            )}
          </code>
        </div>
        {isFirst && own.map(({ tone, message }) => <p class={`remark ${tone}`}>{message}</p>)}
      </div>
    );
  });
  return (
    <div class="code-view">
      <div class="lines" ref={view} role="region" aria-label={label} tabIndex={0}>
        {rows}
      </div>
      <div class="code-foot">
        <span class="muted">{note}</span>
        <Pager paging={paging} of={label} />
        <CopyButton text={() => text} of={label} />
        <button
          type="button"
          class="small"
          onClick={() => download(`${stem}.${edifact ? 'edi' : 'xml'}`, text)}
        >
          Download
        </button>
      </div>
    </div>
  );
}
