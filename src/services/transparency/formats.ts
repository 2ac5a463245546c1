import { PARTICIPANTS, cim } from '../../documents/cim/dialect.js';
import { formatOf } from '../../documents/layout.js';
import type { Format } from '../../documents/model.js';
import * as at from './names.js';

const IEC = 'urn:iec62325.351:tc57wg16:451';
const HEAD = ['mRID', 'revisionNumber', 'type', at.PROCESS, ...PARTICIPANTS, 'createdDateTime'];

/** The layouts list what the examples write. Reading takes whatever is there. */
export interface TransparencyFormat extends Format {
  /** The header elements for the area and the time that a document covers. */
  area: string;
  interval: string;
}

const reserveBid = (minor: number): TransparencyFormat => ({
  area: 'domain.mRID',
  interval: at.BID_INTERVAL,
  ...formatOf(cim, {
    root: 'ReserveBid_MarketDocument',
    namespace: `${IEC}-7:reservebiddocument:7:${minor}`,
    schema: `reserve-bid-7-${minor}.xsd`,
    isCertain: true,
    header: [...HEAD, at.BID_INTERVAL, 'domain.mRID', at.SUBJECT, at.SUBJECT_ROLE],
    series: {
      element: 'Bid_TimeSeries',
      fields: [
        ...['mRID', 'auction.mRID', 'businessType', at.ACQUIRING, at.CONNECTING],
        ...[at.QUANTITY_UNIT, at.CURRENCY, at.PRICE_UNIT, 'divisible', 'status', at.DIRECTION],
        ...[at.STANDARD, at.VALIDITY, 'Period', 'Reason'],
      ],
    },
  }),
});

const balancing = (minor: number, area: string): TransparencyFormat => ({
  area,
  interval: at.INTERVAL,
  ...formatOf(cim, {
    root: 'Balancing_MarketDocument',
    namespace: `${IEC}-6:balancingdocument:4:${minor}`,
    schema: `balancing-4-${minor}.xsd`,
    isCertain: true,
    header: [...HEAD, area, at.DECISION, at.INTERVAL],
    series: {
      element: 'TimeSeries',
      fields: [
        ...['mRID', 'businessType', at.ACQUIRING, at.CONNECTING, at.AGREEMENT, at.STANDARD, at.DIRECTION],
        ...[at.CURRENCY, at.QUANTITY_UNIT, at.PRICE_UNIT, 'curveType', 'Period'],
      ],
    },
  }),
});

export const RESERVE_BID = reserveBid(2);
export const BALANCING = balancing(1, 'area_Domain.mRID');
export const SUBMISSIONS = [reserveBid(1), RESERVE_BID, balancing(0, 'controlArea_Domain.mRID'), BALANCING];

export const ACKNOWLEDGEMENT = formatOf(cim, {
  root: 'Acknowledgement_MarketDocument',
  namespace: `${IEC}-1:acknowledgementdocument:7:0`,
  // It is only ever written.
  schema: '',
  header: [
    ...['mRID', 'createdDateTime', ...PARTICIPANTS],
    ...['mRID', 'revisionNumber', 'type', 'title', 'createdDateTime'].map(
      (name) => `received_MarketDocument.${name}`,
    ),
    ...['Rejected_TimeSeries', 'Reason'],
  ],
});
