// Prices and delivered reserves as a TSO or a BSP would write them, and not with the mock's writers.
import { DOMAIN, ESETT, addressed, entsoe, freshId, leaves, mbas, parties, period } from './reports.js';

export const tsoOf = (mba) => `tso-${mba.slice(0, 2).toLowerCase()}`;

/** A REPI with one series. The values of the main direction, B22, are its codes. */
export function regulationPrices({ mba, interval, type, values, process = 'A30', currency = 'EUR' }) {
  const header = {
    DocumentIdentification: freshId(),
    DocumentVersion: 1,
    DocumentType: 'A44',
    ProcessType: process,
    ...addressed(parties[tsoOf(mba)], 'A04'),
    PublicationTimeInterval: interval,
    Domain: DOMAIN,
  };
  const fields = leaves({
    TimeSeriesIdentification: 'prices',
    BusinessType: type,
    InArea: mbas[mba],
    OutArea: mbas[mba],
    Currency: currency,
    MeasureUnitPrice: 'MWH',
  });
  const points = values.map((value) => (type === 'B22' ? { Direction: value } : { Price: value }));
  const resolution = interval < '2023-05-21T22' ? 'PT1H' : 'PT15M';
  const body = `<PublicationTimeSeries>${fields}${period(interval, points, resolution)}</PublicationTimeSeries>`;
  return entsoe('PublicationDocument', 'urn:ediel:org:neg:ecan:publicationdocument:1:0', header, body);
}

const elements = (fields) =>
  Object.entries(fields)
    .map(([name, it]) =>
      it.code
        ? `<${name} codingScheme="${it.codingScheme}">${it.code}</${name}>`
        : `<${name}>${it}</${name}>`,
    )
    .join('\n');

/** A DERI of aFRR from the BSP of `object`, a regulation object of the default market. */
export function deliveredAfrr({ object, bsp, interval, direction, status, values }) {
  const [start, end] = interval.split('/');
  const timeInterval = elements({ start, end });
  const points = values.map((quantity, index) =>
    elements({ Point: elements({ position: index + 1, quantity }) }),
  );
  const body = elements({
    mRID: freshId(),
    revisionNumber: 1,
    type: 'A83',
    'sender_MarketParticipant.mRID': parties[bsp],
    'sender_MarketParticipant.marketRole.type': 'A46',
    'receiver_MarketParticipant.mRID': ESETT,
    'receiver_MarketParticipant.marketRole.type': 'A05',
    createdDateTime: '2025-11-10T09:00:00Z',
    'activation_Time_Period.timeInterval': timeInterval,
    'domain.mRID': DOMAIN,
    TimeSeries: elements({
      mRID: 'delivered',
      'resourceProvider_MarketParticipant.mRID': parties[bsp],
      businessType: 'A96',
      'acquiring_Domain.mRID': DOMAIN,
      'connecting_Domain.mRID': mbas[object.mba],
      'measurement_Unit.name': 'MWH',
      'flowDirection.direction': direction,
      'marketObjectStatus.status': status,
      'registeredResource.mRID': object,
      Period: elements({ timeInterval, resolution: 'PT15M' }) + points.join(''),
    }),
  });
  return `<Activation_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:activationdocument:6:2">${body}</Activation_MarketDocument>`;
}
