import { find } from '../../../documents/edifact/interchange.js';
import type { EdifactMessage, Interchange, Transaction } from '../../../documents/edifact/interchange.js';
import { valueOf } from '../../../documents/edifact/syntax.js';
import { UTILTS } from '../../../documents/edifact/write.js';
import { quote } from '../../../text/suggest.js';
import type { Party } from '../../../market/entities.js';
import type { Exchange } from '../../../exchange/exchange.js';
import { formatSpan } from '../../../time/iso.js';
import { SpanSet } from '../../../time/span-set.js';
import { flowOf } from './flows.js';
import type { UtiltsFlow } from './flows.js';
import { MISSING, EdifactProblem, UNPROCESSABLE, WRONG, attempt, requiredPart } from './problem.js';
import { keyOf } from './store.js';
import type { UtiltsSeries } from './store.js';
import { checkTime, readOffset } from './times.js';
import { readTransaction, transactionIdOf } from './transaction.js';
import type { Context } from './transaction.js';

/** What became of a message: a problem with all of it, or a result for each transaction. */
export interface MessageVerdict {
  message: EdifactMessage;
  problem?: EdifactProblem;
  results: Map<Transaction, UtiltsSeries | EdifactProblem>;
}

export const problemsOf = ({ problem, results }: MessageVerdict): EdifactProblem[] =>
  problem ? [problem] : [...results.values()].filter((it) => it instanceof EdifactProblem);

/** Returns the offset of the message's times. */
function checkHeader(message: EdifactMessage, doubt: Context['doubt']): number {
  const [header] = message.segments;
  const version = header.elements[1].join(':');
  if (version !== UTILTS.join(':'))
    throw new EdifactProblem(
      WRONG,
      `The message type is ${quote(version)}. Use ${UTILTS.join(':')}.`,
      header,
    );
  const start = requiredPart(message, 'the document', 'BGM');
  if (!/^.{1,35}$/.test(valueOf(start, 1)))
    throw new EdifactProblem(WRONG, 'BGM needs an id of 1 to 35 characters.', start);
  if (!['5', '9'].includes(valueOf(start, 2)))
    throw new EdifactProblem(
      WRONG,
      `The message function is ${quote(valueOf(start, 2))}. Use 9, or 5 for a replacement.`,
      start,
    );
  checkTime(requiredPart(message, 'the time of the message', 'DTM', '137'));
  const offset = readOffset(requiredPart(message, 'the offset from UTC', 'DTM', '735'));
  const market = find(message, 'MKS');
  if (!market) doubt('missing-segment', 'MKS, the market, is missing.', header);
  else if (valueOf(market, 0) !== '23')
    throw new EdifactProblem(
      WRONG,
      `The market is ${quote(valueOf(market, 0))}. Use 23, electricity.`,
      market,
    );
  if (message.transactions.length === 0)
    throw new EdifactProblem(MISSING, 'The message has no transaction.', header);
  return offset;
}

/** Checks the messages of an interchange that was admitted. It stores nothing. */
export function judgeInterchange(
  exchange: Exchange,
  { service, messages }: Interchange,
  sender: Party,
): MessageVerdict[] {
  const doubted = new Set<string>();
  const doubt: Context['doubt'] = (code, text, place) => {
    if (!doubted.has(text)) exchange.addFinding(code, text, place);
    doubted.add(text);
  };
  const reported = new Map<string, SpanSet>();

  function readOnce(context: Context, transaction: Transaction, ids: Set<string>): UtiltsSeries {
    const [ide] = transaction.segments;
    const id = transactionIdOf(transaction);
    if (id && ids.has(id))
      throw new EdifactProblem(WRONG, `Another transaction has the id ${quote(id)} too.`, ide);
    ids.add(id);
    const series = readTransaction(context, transaction);
    const earlier = reported.get(keyOf(series)) ?? new SpanSet();
    const twin = earlier.overlapping(series.span).at(0);
    if (twin)
      throw new EdifactProblem(
        UNPROCESSABLE.other,
        `The interchange already has values of this series for ${formatSpan(twin)}.`,
        ide,
      );
    earlier.add(series.span);
    reported.set(keyOf(series), earlier);
    return series;
  }

  return messages.map((message) => {
    const offset = attempt(() => checkHeader(message, doubt));
    if (offset instanceof EdifactProblem) return { message, problem: offset, results: new Map() };
    const flow = flowOf(message) as UtiltsFlow;
    const context = {
      sandbox: exchange.sandbox,
      market: exchange.sandbox.market,
      flow,
      sender,
      offset,
      decimal: service?.decimal,
      doubt,
    };
    const ids = new Set<string>();
    const results = message.transactions.map(
      (it) => [it, attempt(() => readOnce(context, it, ids))] as const,
    );
    return { message, results: new Map(results) };
  });
}
