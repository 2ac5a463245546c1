import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { send, useAction, useApi } from '../api.js';
import { href } from '../location.js';
import type { AnswerView, FlowView, MarketJson, PartySummary, UserView } from '../types.js';
import { Await, Card, Empty, PageTitle, ErrorNote, showIfBelow } from '../ui/basics.js';
import { RequestForm } from './form.js';
import type { FormQuestion } from './form.js';
import { ResultPanel } from './result.js';
import { TryRoutes } from './route-page.js';

interface Attempt {
  question: FormQuestion;
  answer: AnswerView;
}

/** Outlives the page, so that one can look at the exchange and come back. */
let latest: Attempt | undefined;

function TryGetData({
  flows,
  market,
  segments,
}: {
  flows: FlowView[];
  market: MarketJson;
  segments: string[];
}): JSX.Element {
  const users = useApi<UserView[]>('/users?ownFirst=true');
  const parties = useApi<PartySummary[]>('/parties');
  const world = users.data && parties.data && { flows, users: users.data, parties: parties.data, market };
  const [attempt, setAttempt] = useState(segments.length > 0 ? undefined : latest);
  const start = attempt?.question ?? { dataFlow: segments.at(0), user: segments.at(1) };
  const action = useAction();
  const result = useRef<HTMLElement>(null);
  const [first] = useState(attempt);
  useEffect(() => {
    if (attempt !== first) showIfBelow(result.current);
  }, [attempt]);
  const ask = (question: FormQuestion): void =>
    action.run(async () => {
      latest = { question, answer: await send<AnswerView>('POST', '/requests', question) };
      setAttempt(latest);
    });
  return (
    <div class="columns narrow-first">
      <Card title="Request">
        <Await loaded={{ data: world, error: users.error ?? parties.error }}>
          {(loaded) => <RequestForm world={loaded} start={start} isBusy={action.isBusy} onSubmit={ask} />}
        </Await>
        <ErrorNote error={action.error} />
      </Card>
      <section class="card" ref={result} aria-label="Result" aria-busy={action.isBusy}>
        {attempt ? (
          <ResultPanel
            key={attempt.answer.request}
            title={`${attempt.question.dataFlow} as ${attempt.question.user}`}
            answer={attempt.answer}
          />
        ) : (
          <Empty title="No request sent yet">
            The form is filled in with a day that has data. Send it to see a chart, a table and the XML.
          </Empty>
        )}
      </section>
    </div>
  );
}

/** Where each tab starts, if its service has one of these. */
const FIRST_FLOWS = ['IM', 'EXP14'];

/** Uploads have their form among the messages. */
const isAskedFor = ({ attributes, routes }: FlowView): boolean =>
  attributes.length > 0 || routes !== undefined;

function Services({
  flows,
  market,
  segments,
}: {
  flows: FlowView[];
  market: MarketJson;
  segments: string[];
}): JSX.Element {
  const services = [...new Set(flows.filter(isAskedFor).map(({ service }) => service))].map((name) => {
    const own = flows.filter(({ service }) => service === name);
    return { own, first: own.find(({ code }) => FIRST_FLOWS.includes(code)) ?? own[0] };
  });
  const current = services.find(({ own }) => own.some(({ code }) => code === segments.at(0))) ?? services[0];
  return (
    <>
      <nav class="switch" aria-label="Services">
        {services.map((it, index) => (
          <a
            key={it.first.service}
            href={index === 0 ? href('try') : href('try', it.first.code)}
            aria-current={it === current}
          >
            {it.first.serviceTitle}
          </a>
        ))}
      </nav>
      {current.first.routes ? (
        <TryRoutes key={segments[0]} flows={current.own} market={market} code={segments[0]} />
      ) : (
        <TryGetData flows={current.own} {...{ market, segments }} />
      )}
    </>
  );
}

export function TryPage({ segments }: { segments: string[] }): JSX.Element {
  const flows = useApi<FlowView[]>('/flows');
  const market = useApi<MarketJson>('/market');
  const data = flows.data && market.data && { flows: flows.data, market: market.data };
  return (
    <>
      <PageTitle
        title="Try a request"
        about="Ask one of eSett's services for data, and see what a client would get."
      />
      <Await loaded={{ data, error: flows.error ?? market.error }}>
        {(loaded) => <Services {...loaded} segments={segments} />}
      </Await>
    </>
  );
}
