import type { Code } from '../../codes/codes.js';

export const PLATFORM: Code = { code: '10X1001A1001A450', codingScheme: 'A01' };
/** The platform's own role: market information aggregator. */
export const AGGREGATOR = 'A32';
export const MOL_RESPONSIBLE = 'A35';

// The elements that more than a table speaks of, as the official schemas spell them.

export const PROCESS = 'process.processType';
export const SENDER = 'sender_MarketParticipant.mRID';
export const SENDER_ROLE = 'sender_MarketParticipant.marketRole.type';
export const RECEIVER = 'receiver_MarketParticipant.mRID';
export const RECEIVER_ROLE = 'receiver_MarketParticipant.marketRole.type';
export const SUBJECT = 'subject_MarketParticipant.mRID';
export const SUBJECT_ROLE = 'subject_MarketParticipant.marketRole.type';
export const DECISION = 'allocationDecision_DateAndOrTime.dateTime';
export const BID_INTERVAL = 'reserveBid_Period.timeInterval';
export const INTERVAL = 'period.timeInterval';

export const ACQUIRING = 'acquiring_Domain.mRID';
export const CONNECTING = 'connecting_Domain.mRID';
export const AGREEMENT = 'type_MarketAgreement.type';
export const CURRENCY = 'currency_Unit.name';
export const DIRECTION = 'flowDirection.direction';
export const QUANTITY_UNIT = 'quantity_Measure_Unit.name';
export const PRICE_UNIT = 'price_Measure_Unit.name';
export const STANDARD = 'standard_MarketProduct.marketProductType';
export const ORIGINAL = 'original_MarketProduct.marketProductType';
export const VALIDITY = 'validity_Period.timeInterval';

export const BID_QUANTITY = 'quantity.quantity';
export const ENERGY_PRICE = 'energy_Price.amount';
export const PROCUREMENT_PRICE = 'procurement_Price.amount';
export const UNAVAILABLE = 'unavailable_Quantity.quantity';
