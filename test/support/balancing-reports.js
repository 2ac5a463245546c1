// Prices and delivered reserves for any MBA or regulation object of the default market.
import { deri, repi } from './inbound-documents.js';
import { mbas, parties } from './reports.js';

export const tsoOf = (mba) => `tso-${mba.slice(0, 2).toLowerCase()}`;

/** A REPI from the MBA's TSO. The values of the main direction, B22, are its codes. */
export const regulationPrices = ({ mba, type, currency = 'EUR', ...rest }) =>
  repi({
    from: tsoOf(mba),
    series: { BusinessType: type, InArea: mbas[mba], OutArea: mbas[mba], Currency: currency },
    ...rest,
  });

/** A DERI of aFRR on the regulation object `object`. */
export const deliveredAfrr = ({ object, bsp, direction, status, ...rest }) =>
  deri({
    from: bsp,
    series: {
      'resourceProvider_MarketParticipant.mRID': parties[bsp],
      businessType: 'A96',
      'connecting_Domain.mRID': mbas[object.mba],
      'flowDirection.direction': direction,
      'marketObjectStatus.status': status,
      'registeredResource.mRID': object,
    },
    ...rest,
  });
