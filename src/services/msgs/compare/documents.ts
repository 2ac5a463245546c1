import { BRP, DSO, METERED_DATA_AGGREGATOR, ROLES } from '../../../codes/codes.js';
import type { Aspect, Model } from '../../../comparison/differences.js';
import type { FidelityRow } from '../../../comparison/rows.js';
import { Shape } from '../../../comparison/shape.js';
import { acknowledgementDocument } from '../../../documents/acknowledgement/format.js';
import { confirmationReport } from '../../../documents/confirmation/format.js';
import { exchangeConfirmation } from '../../../documents/ebix/format.js';
import type { Fields, TimeSeries } from '../../../documents/model.js';
import { ENERGY_DECIMALS } from '../../../documents/points.js';
import { bilateralFields, exchangeFields, reasonFields } from '../../../documents/series-fields.js';
import { isBetweenRetailers } from '../../../market/responsibility.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { QUARTERS_PER_HOUR, quarterAt } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { parseXml } from '../../../xml/parse.js';
import { REASONS } from '../checks/rejection.js';
import { writeMessage } from '../outbound/send.js';
import type { Outgoing } from '../outbound/send.js';

// Samples of what eSett sends to a party: one with all that a message may have, and one with the least.

type Sample = Pick<Outgoing, 'format' | 'role' | 'header' | 'series'>;

const FIRST = quarterAt(Date.UTC(2025, 0, 1));
const hour = (index: number): Span => ({
  from: FIRST + index * QUARTERS_PER_HOUR,
  to: FIRST + (index + 1) * QUARTERS_PER_HOUR,
});

function shapeOf(sandbox: Sandbox, samples: Sample[]): Shape {
  const [to] = sandbox.market.all('parties');
  const write = (sample: Sample): string =>
    writeMessage(sandbox, { ...sample, to, dataFlow: '', interval: hour(0) }).content;
  return Shape.of(samples.map((sample) => parseXml(write(sample))));
}

function acknowledgementModel(sandbox: Sandbox, isPositive: boolean): Model {
  const received = { ReceivingDocumentIdentification: 'id', ReceivingDocumentType: 'A01' };
  const versioned = { ...received, ReceivingDocumentVersion: '1' };
  const accepted = reasonFields(REASONS.accepted);
  const causes = Object.values(REASONS)
    .filter((code) => code !== REASONS.accepted)
    .map((ReasonCode) => ({ ReasonCode, ReasonText: 'text' }));
  const rejection = { SendersTimeSeriesIdentification: 'id', Reason: causes };
  const headers: Fields[] = isPositive
    ? [received, versioned].map((it) => ({ ...it, Reason: accepted }))
    : [{ Reason: causes }, { ...versioned, TimeSeriesRejection: [rejection], Reason: causes }];
  const format = acknowledgementDocument;
  return {
    kind: `${isPositive ? 'positive' : 'negative'} acknowledgement`,
    shape: shapeOf(
      sandbox,
      headers.map((header) => ({ format, role: BRP, header, series: [] })),
    ),
    codes: { ReceivingDocumentType: 'any', ReceiverRole: [...ROLES, METERED_DATA_AGGREGATOR] },
    rowOf(aspect, place): FidelityRow {
      if (aspect === 'code' && place.includes('ReasonCode')) return 'msgs-reason-codes';
      const isAssumed = isPositive ? /Version|ReceiverRole/.test(place) : aspect !== 'namespace';
      return isAssumed ? 'msgs-negative-ack' : 'msgs-positive-ack';
    },
  };
}

/** The matched values and the delta, which a day's Periods follow each other in. */
function confirmed(id: string, element: string, fields: Fields): TimeSeries[] {
  const series = (resolution: 'PT15M' | 'PT1H', own: Fields): TimeSeries => ({
    fields: { ...fields, [id]: 'id', ...own },
    resolution,
    columns: [{ element, decimals: ENERGY_DECIMALS }],
    periods: [0, 1].map((index) => ({ span: hour(index), columns: [Float64Array.of(1234567)] })),
  });
  return [
    series('PT15M', { Reason: reasonFields('A09', 'A28', 'A85', 'A86') }),
    series('PT1H', { BusinessType: 'Z64' }),
  ];
}

const confirmationRow = (aspect: Aspect, place: string): FidelityRow =>
  aspect === 'code' && place.includes('ReasonCode') ? 'msgs-reason-codes' : 'msgs-layouts';

function confirmationModels(sandbox: Sandbox): Model[] {
  const { market } = sandbox;
  const [party] = market.all('parties');
  const [{ inMga, outMga }] = market.all('exchanges');
  const trades = new Map(market.all('bilateralTrades').map((it) => [isBetweenRetailers(it), it])).values();
  const cause = { ConfirmedDocumentIdentification: 'id', ConfirmedDocumentVersion: '1' };
  const headers = [
    { DocumentType: 'A07', ProcessType: 'Z05', Reason: reasonFields('A06'), ...cause },
    { DocumentType: 'A08', ProcessType: 'A59', Reason: reasonFields('A07') },
  ];
  const modelOf = (kind: string, sample: Omit<Sample, 'header'>): Model => ({
    kind: `${kind} confirmation`,
    shape: shapeOf(
      sandbox,
      headers.map((header) => ({ ...sample, header })),
    ),
    optional: ['InParty', 'OutParty'],
    rowOf: confirmationRow,
  });
  return [
    modelOf('BICO', {
      format: confirmationReport,
      role: BRP,
      series: [...trades].flatMap((it) =>
        confirmed(confirmationReport.seriesId, 'Qty', bilateralFields(it, party, party)),
      ),
    }),
    modelOf('MGCO', {
      format: exchangeConfirmation,
      role: DSO,
      series: confirmed(
        exchangeConfirmation.seriesId,
        'EnergyQuantity',
        exchangeFields(inMga, inMga, outMga),
      ),
    }),
  ];
}

export const documentModels = (
  sandbox: Sandbox,
): Record<'positive' | 'negative' | 'confirmations', Model[]> =>
  sandbox.market.memo(documentModels, () => ({
    positive: [acknowledgementModel(sandbox, true)],
    negative: [acknowledgementModel(sandbox, false)],
    confirmations: confirmationModels(sandbox),
  }));
