import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { named } from '../codes.js';
import { href } from '../location.js';
import type { AnswerView, SeriesView } from '../types.js';
import { Empty, FactList } from '../ui/basics.js';
import { CodeBlock } from '../ui/code.js';
import { Select, Switch } from '../ui/form.js';
import { innerDocument } from '../ui/markup.js';
import { OutcomeBadge, Reasons, marksOf } from '../ui/outcome.js';
import { plural } from '../words.js';
import { CsvDownload } from './csv.js';
import { ComponentTable, SeriesChart, SeriesTable } from './series.js';

const SERIES_VIEWS = { Chart: SeriesChart, Table: SeriesTable, Components: ComponentTable };

/** A field may hold several codes, as the reasons of a reserve do. */
const factsOf = ({ fields, codeLists = {} }: SeriesView): Record<string, string> =>
  Object.fromEntries(
    Object.entries(fields).map(([name, text]) => [
      name,
      text.replace(/\S+/g, (code) => named(codeLists[name], code)),
    ]),
  );

function Xml({ answer, view }: { answer: AnswerView; view: string }): JSX.Element {
  const { entry, request, response } = answer;
  const text = useMemo(
    () => (view === 'Request' ? request : (view === 'XML' && innerDocument(response)) || response),
    [answer, view],
  );
  if (!text)
    return <Empty title="There was no response">A client would have been left without a body.</Empty>;
  const marks = view === 'Request' ? marksOf(answer).filter(({ place }) => place.in === 'request') : [];
  const name = { Request: 'request', XML: 'document' }[view] ?? 'response';
  return <CodeBlock key={view} label={view} text={text} stem={`${entry}-${name}`} marks={marks} />;
}

export function ResultPanel({ title, answer }: { title: string; answer: AnswerView }): JSX.Element {
  const { entry, failed, series } = answer;
  const [index, setIndex] = useState('0');
  const [chosen, choose] = useState<string>();
  const current = series.at(Number(index));
  const views = [
    ...(current ? ['Chart', 'Table'] : []),
    ...(current?.components ? ['Components'] : []),
    ...(failed ? ['Request', 'Response'] : ['XML', 'Request', 'Response']),
  ];
  const view = views.find((it) => it === chosen) ?? views[0];
  const View = (SERIES_VIEWS as Partial<Record<string, typeof SeriesChart>>)[view];
  const values = series.reduce((count, { starts }) => count + starts.length, 0);
  return (
    <>
      <div class="card-title">
        <h2 aria-live="polite">
          {title} <OutcomeBadge of={answer} />{' '}
          {current && (
            <small>
              {plural(series.length, 'series', 'series')}, {plural(values, 'value')}
            </small>
          )}
        </h2>
        <a href={href('traffic', entry)}>Open exchange #{entry}</a>
      </div>
      <Reasons of={answer} />
      <div class="row spread">
        <Switch label="View" options={views} value={view} onChange={choose} />
        {View && (
          <Select
            label="Series"
            hideLabel
            options={series.map(({ id }, place) => [String(place), id])}
            value={index}
            onChange={setIndex}
          />
        )}
      </div>
      {View && current ? (
        <>
          <View key={index} series={current} />
          <FactList facts={factsOf(current)} />
          <CsvDownload series={series} stem={`${entry}-values`} />
        </>
      ) : (
        <Xml answer={answer} view={view} />
      )}
    </>
  );
}
