import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { send, useAction } from '../api.js';
import type { FlowView, MarketJson, RouteAnswerView } from '../types.js';
import { Card, Empty, ErrorNote, showIfBelow } from '../ui/basics.js';
import { RouteForm, targetOf } from './route-form.js';
import type { RouteQuestion } from './route-form.js';
import { RouteResult } from './route-result.js';

interface Attempt {
  /** The flow in the page's address. */
  code: string | undefined;
  question: RouteQuestion;
  answer: RouteAnswerView;
}

/** Outlives the page, so that one can look at the exchange and come back. */
let latest: Attempt | undefined;

/** Trying the routes of a service that takes GET. */
export function TryRoutes({
  flows,
  market,
  code,
}: {
  flows: FlowView[];
  market: MarketJson;
  code?: string;
}): JSX.Element {
  const [attempt, setAttempt] = useState(latest?.code === code ? latest : undefined);
  const action = useAction();
  const result = useRef<HTMLElement>(null);
  const [first] = useState(attempt);
  useEffect(() => {
    if (attempt !== first) showIfBelow(result.current);
  }, [attempt]);
  const ask = (question: RouteQuestion): void =>
    action.run(async () => {
      latest = {
        code,
        question,
        answer: await send<RouteAnswerView>('POST', '/requests/get', { path: targetOf(question) }),
      };
      setAttempt(latest);
    });
  return (
    <div class="columns narrow-first">
      <Card title="Request">
        <RouteForm
          {...{ flows, market, code }}
          start={attempt?.question}
          isBusy={action.isBusy}
          onSubmit={ask}
        />
        <ErrorNote error={action.error} />
      </Card>
      <section class="card" ref={result} aria-label="Result" aria-busy={action.isBusy}>
        {attempt ? (
          <RouteResult key={attempt.answer.entry} route={attempt.question.route} answer={attempt.answer} />
        ) : (
          <Empty title="No request sent yet">
            The form is filled in with parameters that have rows. Send it to see the address, a table and the
            JSON.
          </Empty>
        )}
      </section>
    </div>
  );
}
