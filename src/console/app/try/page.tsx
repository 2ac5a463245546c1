import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { send, useAction, useApi } from '../api.js';
import type { AnswerView, FlowView, MarketJson, PartySummary, UserView } from '../types.js';
import { Await, Card, Empty, PageTitle, ErrorNote, showIfBelow } from '../ui/basics.js';
import { RequestForm } from './form.js';
import type { FormQuestion } from './form.js';
import { ResultPanel } from './result.js';

interface Attempt {
  question: FormQuestion;
  answer: AnswerView;
}

/** Outlives the page, so that one can look at the exchange and come back. */
let latest: Attempt | undefined;

export function TryPage({ segments }: { segments: string[] }): JSX.Element {
  const flows = useApi<FlowView[]>('/flows');
  const users = useApi<UserView[]>('/users');
  const parties = useApi<PartySummary[]>('/parties');
  const market = useApi<MarketJson>('/market');
  const world = flows.data &&
    users.data &&
    parties.data &&
    market.data && {
      flows: flows.data.filter(({ service }) => service === 'infs'),
      users: users.data,
      parties: parties.data,
      market: market.data,
    };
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
    <>
      <PageTitle
        title="Try a request"
        about="Send a GetData to the Information Service, and see what a client would get."
      />
      <div class="columns narrow-first">
        <Card title="Request">
          <Await loaded={{ data: world, error: flows.error ?? users.error ?? parties.error ?? market.error }}>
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
    </>
  );
}
