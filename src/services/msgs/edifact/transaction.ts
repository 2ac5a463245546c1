import { find } from '../../../documents/edifact/interchange.js';
import type { Observation, Transaction } from '../../../documents/edifact/interchange.js';
import { valueOf } from '../../../documents/edifact/syntax.js';
import type { Segment } from '../../../documents/edifact/syntax.js';
import { quote } from '../../../text/suggest.js';
import { ACTIVE_ENERGY, BRP } from '../../../codes/codes.js';
import type { Mga, Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { mbasOf } from '../../../market/validity.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { formatSpan } from '../../../time/iso.js';
import { overlaps, subtract } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import { closedGate } from '../checks/closed-gate.js';
import type { UtiltsFlow } from './flows.js';
import { partyByEdielId } from './parties.js';
import { MISSING, EdifactProblem, UNPROCESSABLE, WRONG, requiredPart } from './problem.js';
import type { UtiltsSeries } from './store.js';
import { checkTime, readEdges, readResolution } from './times.js';
import type { Place } from '../../../documents/edifact/syntax.js';

const QUALITIES = ['21', '46', '56'];
const DOES_NOT_EXIST = '46';

/** What a message's transactions share. */
export interface Context {
  sandbox: Sandbox;
  market: Market;
  flow: UtiltsFlow;
  sender: Party;
  offset: number;
  /** From UNA. */
  decimal?: string;
  /** Notes a finding, once for each text. */
  doubt: (code: string, message: string, place: Place) => void;
}

export const transactionIdOf = ({ segments: [ide] }: Transaction): string => valueOf(ide, 1);

function quantityOf(
  { flow, decimal, doubt }: Context,
  observation: Observation,
  index: number,
): number | null {
  const { position, qualifier = '', quantity, quality } = observation;
  const wrong = (text: string): EdifactProblem =>
    new EdifactProblem(WRONG, `Observation ${index + 1} ${text}`, observation);
  if (!/^\d+$/.test(position) || Number(position) !== index + 1)
    throw wrong(`has the number ${quote(position)}. SEQ counts from 1, without gaps.`);
  if (quality !== undefined && !QUALITIES.includes(quality))
    throw wrong(`has the quality ${quote(quality)}. Use 21, 46 or 56, or leave STS out.`);
  if (observation.hasSeveralQuantities) throw wrong('has more than one QTY.');
  if (quality === DOES_NOT_EXIST && (!quantity || quantity === 'NULL')) return null;
  if (!quantity) throw new EdifactProblem(MISSING, `Observation ${index + 1} has no quantity.`, observation);
  if (qualifier !== '135' && qualifier !== '136')
    throw wrong(`has the qualifier ${quote(qualifier)}. Use QTY+${flow.qualifier}.`);
  if (qualifier !== flow.qualifier)
    doubt('qualifier', `${flow.code} has its values in QTY+${flow.qualifier}.`, observation);
  const [whole, mark] = /^-?\d{1,12}(?:([.,])\d{1,3}0*)?$/.exec(quantity) ?? [];
  if (!whole || (mark && decimal && mark !== decimal))
    throw wrong(
      `has the quantity ${quote(quantity)}. Use a number with at most three decimals, such as 12${decimal ?? '.'}5.`,
    );
  return Number(quantity.replace(',', '.'));
}

/** Rejects unless `spans` cover all of `span`. */
function demand(
  spans: readonly Span[],
  span: Span,
  code: EdifactProblem['code'],
  text: string,
  place: Segment,
): void {
  const [gap] = subtract([span], spans);
  if (gap) throw new EdifactProblem(code, `${text} in ${formatSpan(gap)}.`, place);
}

function mgaOf({ market, sender }: Context, location: Segment, span: Span): Mga {
  const code = valueOf(location, 1);
  const mga = market.byCode('mgas', { code, codingScheme: 'NSE' });
  if (!mga)
    throw new EdifactProblem(UNPROCESSABLE.area, `No MGA has the Swedish code ${quote(code)}.`, location);
  demand(mga.validity, span, UNPROCESSABLE.area, `MGA ${code} does not exist`, location);
  demand(mbasOf(mga), span, UNPROCESSABLE.area, `MGA ${code} lies in no MBA`, location);
  demand(
    spansOf(mga.dso, sender),
    span,
    UNPROCESSABLE.sender,
    `The sender is not the DSO of MGA ${code}`,
    location,
  );
  return mga;
}

function brpOf({ market, doubt }: Context, name: Segment, mga: Mga, span: Span): Party {
  const code = valueOf(name, 1);
  const brp = partyByEdielId(market, code);
  if (!brp) throw new EdifactProblem(UNPROCESSABLE.brp, `No party has the Ediel id ${quote(code)}.`, name);
  demand(spansOf(brp.roles, BRP), span, UNPROCESSABLE.brp, `Party ${code} is not a BRP`, name);
  const answers = market
    .within('rbrs', mga)
    .some((rbr) => spansOf(rbr.consumption, brp).some((it) => overlaps(it, span)));
  if (!answers)
    doubt(
      'brp',
      `BRP ${code} answers for no retailer's consumption in MGA ${mga.code} in that period.`,
      name,
    );
  return brp;
}

/** Throws the first Problem. The form is checked before the market, as APERAK comes before UTILTS-ERR. */
export function readTransaction(context: Context, transaction: Transaction): UtiltsSeries {
  const { sandbox, flow, offset, doubt } = context;
  const { observations } = transaction;
  const [ide] = transaction.segments;
  const transactionId = transactionIdOf(transaction);
  if (valueOf(ide, 0) !== '24' || !/^.{1,35}$/.test(transactionId))
    throw new EdifactProblem(
      transactionId ? WRONG : MISSING,
      'IDE needs the qualifier 24 and an id of 1 to 35 characters.',
      ide,
    );

  const expect = (segment: Segment, value: string, wanted: string, what: string): void => {
    if (value !== wanted)
      throw new EdifactProblem(WRONG, `The ${what} is ${quote(value)}. Use ${wanted}.`, segment);
  };
  const location = requiredPart(transaction, 'the MGA', 'LOC', '239');
  const name = flow.isLoadshare ? requiredPart(transaction, 'the BRP', 'NAD', 'DDK') : undefined;
  const item = requiredPart(transaction, 'the product', 'LIN');
  expect(item, valueOf(item, 2), ACTIVE_ENERGY, 'product');
  const period = requiredPart(transaction, 'the period', 'DTM', '324');
  const step = requiredPart(transaction, 'the resolution', 'DTM', '354');
  const resolution = readResolution(step);
  if (!flow.isLoadshare && !resolution.startsWith('PT'))
    throw new EdifactProblem(WRONG, 'A load profile has quarters or hours. Use 15:806 or 60:806.', step);
  if (flow.isLoadshare && resolution !== 'P1M')
    doubt('resolution', 'Loadshares are monthly. Use DTM+354:1:802.', step);
  const updated = find(transaction, 'DTM', '368');
  if (updated) checkTime(updated);
  else doubt('missing-segment', 'DTM+368, the time of the latest update, is missing.', ide);
  if (flow.reason) {
    const status = requiredPart(transaction, 'the reason for the transaction', 'STS', '7');
    expect(status, valueOf(status, 2), flow.reason, "reason, unlike the first transaction's,");
  }
  const measure = requiredPart(transaction, 'the unit', 'MEA', 'AAZ');
  expect(measure, valueOf(measure, 2), 'KWH', 'unit');
  const product = find(transaction, 'PIA', '1')
    ?.elements.slice(1, 6)
    .map(([code]) => code.slice(0, 35));
  if (!product && !flow.isLoadshare)
    doubt('missing-segment', 'PIA+1, the time series product, is missing.', ide);
  if (observations.length === 0)
    throw new EdifactProblem(MISSING, 'The transaction has no SEQ with a QTY.', ide);
  const quantities = observations.map((observation, index) => quantityOf(context, observation, index));

  const edges = readEdges(period, offset, resolution, observations.length);
  const span = { from: edges[0], to: edges[edges.length - 1] };
  const mga = mgaOf(context, location, span);
  const brp = name && brpOf(context, name, mga, span);
  const closed = closedGate(sandbox, flow.gate, span.from, sandbox.clock.now());
  if (closed) throw new EdifactProblem(UNPROCESSABLE.period, closed.text, period, closed.advice);
  return {
    dataFlow: flow.code,
    mga: mga.id,
    brp: brp?.id,
    supplier: valueOf(find(transaction, 'NAD', 'DDQ'), 1).slice(0, 35) || undefined,
    product: product?.join(' '),
    transactionId,
    resolution,
    span,
    values: quantities.map((quantity, index) => [
      edges[index],
      edges[index + 1],
      quantity,
      observations[index].quality ?? null,
    ]),
  };
}
