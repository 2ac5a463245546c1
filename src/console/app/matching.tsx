import type { JSX } from 'preact';
import { send, useAction, useApi } from './api.js';
import { cet, dateAt } from './time.js';
import type { ClockState, MismatchView } from './types.js';
import { Await, Badge, Card, Empty, Feedback, PageTitle } from './ui/basics.js';
import { DataTable } from './ui/table.js';

type Accept = (party: string, isps: MismatchView[]) => void;

const startOf = ({ period }: MismatchView): string => period.split('/')[0];
const endOf = ({ period }: MismatchView): string => period.split('/')[1];

function byTradeAndDay(mismatches: MismatchView[]): [string, MismatchView[]][] {
  const groups = new Map<string, MismatchView[]>();
  for (const it of mismatches) {
    const title = `${it.trade} on ${dateAt(startOf(it))}`;
    groups.set(title, [...(groups.get(title) ?? []), it]);
  }
  return [...groups];
}

function TradeDay({
  title,
  isps,
  now,
  accept,
}: {
  title: string;
  isps: MismatchView[];
  now: string;
  accept: Accept;
}): JSX.Element {
  const [{ mba, inBrp, outBrp, secondGate }] = isps;
  const brps = [inBrp, outBrp].filter((it) => it !== undefined);
  const isPastFirstGate = ({ firstGate }: MismatchView): boolean => Date.parse(firstGate) <= Date.parse(now);
  const acceptable = isps.filter(isPastFirstGate);
  const buttons = (chosen: MismatchView[], words: string, detail = ''): JSX.Element[] =>
    brps.map((party) => (
      <button key={party} type="button" class="small" onClick={() => accept(party, chosen)}>
        {party} {words}
        <span class="unseen">{detail}</span>
      </button>
    ));
  return (
    <Card
      title={title}
      actions={acceptable.length > 1 && buttons(acceptable, `accepts all ${acceptable.length}`)}
    >
      <p class="muted">
        In {mba}, in MWh. A positive value is a sale from {outBrp} to {inBrp}. The second gate closes at{' '}
        {cet(secondGate)}.
      </p>
      <DataTable
        label={`Mismatches of ${title}`}
        rows={isps}
        keyOf={({ period }) => period}
        columns={[
          { title: 'Period from', cell: (it) => cet(startOf(it)).slice(11) },
          { title: `${inBrp} reported`, kind: 'number', cell: (it) => it.inMwh },
          { title: `${outBrp} reported`, kind: 'number', cell: (it) => it.outMwh },
          { title: 'Stands', kind: 'number', cell: (it) => it.matchedMwh },
          {
            title: "Take the other's value",
            kind: 'tight',
            cell: (it) =>
              isPastFirstGate(it) ? (
                <div class="row">{buttons([it], 'accepts', ` ${cet(startOf(it))}`)}</div>
              ) : (
                <Badge>From {cet(it.firstGate)}</Badge>
              ),
          },
        ]}
      />
    </Card>
  );
}

export function MatchingPage(): JSX.Element {
  const loaded = useApi<MismatchView[]>('/mismatches', { live: true });
  const now = useApi<ClockState>('/clock', { live: true }).data?.now ?? '';
  const action = useAction();
  const accept: Accept = (party, isps) =>
    action.run(async () => {
      const period = `${startOf(isps[0])}/${endOf(isps[isps.length - 1])}`;
      const { length } = await send<MismatchView[]>('POST', '/mismatches/accept', {
        party,
        trade: isps[0].trade,
        period,
      });
      return `${party} accepted ${length === 1 ? '1 value' : `${length} values`}, and both BRPs got a final confirmation.`;
    });
  return (
    <>
      <PageTitle
        title="Matching"
        about="Bilateral trades for which the two BRPs reported different values. Between the first and the second gate, either may accept the other's."
      />
      <div class="stack">
        <Feedback action={action} />
        <Await loaded={loaded}>
          {(mismatches) =>
            mismatches.length === 0 ? (
              <section class="card">
                <Empty title="No mismatches">
                  Have both BRPs of a trade report it with BITI. Each period in which they differ shows here
                  until it is final.
                </Empty>
              </section>
            ) : (
              byTradeAndDay(mismatches).map(([title, isps]) => (
                <TradeDay key={title} title={title} isps={isps} now={now} accept={accept} />
              ))
            )
          }
        </Await>
      </div>
    </>
  );
}
