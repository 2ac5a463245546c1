import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useApi } from '../api.js';
import { named } from '../codes.js';
import { href } from '../location.js';
import { validity } from '../time.js';
import type { CodeListsView, TrafficEntry, MarketJson } from '../types.js';
import { Empty } from '../ui/basics.js';
import { Input } from '../ui/form.js';
import { DataTable } from '../ui/table.js';
import type { TableColumn } from '../ui/table.js';
import { heading, matches } from '../words.js';

interface Dated {
  /** A relation's steps have an id, and those of another dated key a value. */
  id?: string;
  value?: string | number;
  from?: string;
  to?: string;
}

const SPELT_OUT: Partial<Record<string, string>> = {
  mgas: 'Metering grid areas',
  mbas: 'Market balance areas',
  rbrs: 'Retailer balance responsibility',
  pxTrades: 'Trades on a power exchange',
};

/** The keys whose values are parties. */
const PARTY_KEY = /^(brp|bsp|dso|tso|datahub|consumption|production)$|party$|retailer$/i;

function cellOf(key: string, value: unknown, codeList?: string): ComponentChildren {
  const shown = (id: string): ComponentChildren =>
    PARTY_KEY.test(key) ? <a href={href('market', 'parties', id)}>{id}</a> : named(codeList, id);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (!Array.isArray(value)) return typeof value === 'string' ? shown(value) : (value as number | undefined);
  return (value as Dated[]).map((step, index) => (
    <div key={index} class="step">
      <span class="tight">{cellOf(key, step.id ?? step.value, codeList)}</span>{' '}
      <small class="tight">{validity(step)}</small>
    </div>
  ));
}

const codeCell = ({ code, codingScheme }: TrafficEntry): JSX.Element => (
  <>
    {code as string} <small class="block prose">{named('codingScheme', codingScheme as string)}</small>
  </>
);

/** `from` and `to` limit an entry's periods. */
function validityCell({
  periods,
  from,
  to,
}: TrafficEntry & Dated & { periods?: Dated[] }): ComponentChildren {
  if (!periods) return validity({ from, to });
  if (periods.length === 0) return 'never';
  const lines = [...periods.map(validity), ...((from ?? to) ? [`but only ${validity({ from, to })}`] : [])];
  return lines.map((line) => <div key={line}>{line}</div>);
}

function Section({
  section,
  entries,
  id = '',
}: {
  section: string;
  entries: [string, TrafficEntry][];
  id?: string;
}): JSX.Element {
  const [search, setSearch] = useState(id);
  const lists = useApi<CodeListsView>('/market/code-lists').data?.[section] ?? {};
  const wordsOf = (entry: TrafficEntry): unknown[] =>
    Object.entries(entry).map(([key, value]) =>
      typeof value === 'string' ? named(lists[key], value) : JSON.stringify(value),
    );
  const shown = entries.filter(([own, entry]) => matches(search, own, ...wordsOf(entry)));
  const keys = [...new Set(entries.flatMap(([, entry]) => Object.keys(entry)))].filter(
    (key) => !['from', 'to', 'periods', 'codingScheme'].includes(key),
  );
  const columns = keys.map((key): TableColumn<[string, TrafficEntry]> => ({
    title: heading(key),
    kind: key === 'code' ? 'code' : key.endsWith('Mw') ? 'number' : key === 'name' ? undefined : 'tight',
    cell: ([, entry]) => (key === 'code' ? codeCell(entry) : cellOf(key, entry[key], lists[key])),
  }));
  return (
    <section class="card" aria-label={heading(section)}>
      <div class="card-title">
        <h2>
          {heading(section)} <small>{SPELT_OUT[section]}</small>
        </h2>
        <Input
          label="Filter"
          hideLabel
          type="search"
          placeholder="Filter by id, party or code"
          value={search}
          onChange={setSearch}
        />
      </div>
      {shown.length === 0 ? (
        <Empty title={entries.length === 0 ? 'The market has none' : 'No entry matches'}>
          Export the market file, add entries under <code>{section}</code>, and start the mock with{' '}
          <code>--market</code>.
        </Empty>
      ) : (
        <DataTable
          label={heading(section)}
          rows={shown}
          columns={[
            { title: 'Id', kind: 'code', cell: ([own]) => own },
            ...columns,
            {
              title: 'Valid',
              kind: 'tight',
              cell: ([, entry]) => <span class="muted">{validityCell(entry)}</span>,
            },
          ]}
        />
      )}
    </section>
  );
}

export function Entries({
  market,
  sections,
  section,
  id,
}: {
  market: MarketJson;
  sections: string[];
  section: string;
  id?: string;
}): JSX.Element {
  return (
    <div class="columns menu-first">
      <nav class="card menu" aria-label="Sections">
        {sections.map((it) => (
          <a key={it} href={href('market', it)} aria-current={it === section}>
            {heading(it)} <small>{Object.keys(market[it] ?? {}).length}</small>
          </a>
        ))}
      </nav>
      <Section
        key={`${section} ${id}`}
        section={section}
        id={id}
        entries={Object.entries(market[section] ?? {})}
      />
    </div>
  );
}
