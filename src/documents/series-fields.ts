import { ACTIVE_ENERGY } from '../codes/codes.js';
import type { Code, Direction } from '../codes/codes.js';
import type {
  BilateralTrade,
  Consumption,
  Mga,
  Party,
  PxTrade,
  RegulationObject,
} from '../market/entities.js';
import { isBetweenRetailers, isRetailer } from '../market/responsibility.js';
import type { ProductionState } from '../market/validity.js';
import type { Fields } from './model.js';

// How the market's series are described. Responses, reports and confirmations share these.

export const scheduleHeader = (documentType: string, processType: string): Fields => ({
  DocumentType: documentType,
  ProcessType: processType,
  ScheduleClassificationType: 'A02',
});

export const scheduleFields = (businessType: string, fields: Fields): Fields => ({
  SendersTimeSeriesVersion: '1',
  BusinessType: businessType,
  Product: ACTIVE_ENERGY,
  ObjectAggregation: 'A01',
  MeasurementUnit: 'MWH',
  ...fields,
});

export const bilateralFields = (trade: BilateralTrade, inBrp?: Party, outBrp?: Party): Fields =>
  scheduleFields('A08', {
    InArea: trade.mba,
    OutArea: trade.mba,
    InParty: inBrp,
    OutParty: outBrp,
    CapacityAgreementIdentification: isBetweenRetailers(trade) ? trade.agreementId : undefined,
  });

export const planFields = (regulationObject: RegulationObject, mba: Code, brp: Party): Fields => ({
  BusinessType: 'A01',
  Product: ACTIVE_ENERGY,
  ConnectingArea: mba,
  ResourceObject: regulationObject,
  ResourceProvider: brp,
  MeasurementUnit: 'MWH',
  ObjectAggregation: 'A06',
});

export const allocationFields = (
  party: Party,
  mba: Code,
  direction: Direction,
  reserveObject?: Code,
): Fields => ({
  TenderingParty: party,
  AcquiringArea: mba,
  ConnectingArea: mba,
  Currency: 'EUR',
  Direction: direction,
  // Energy is activated on an object. Capacity is held for an area.
  ...(reserveObject
    ? { MeasureUnitQuantity: 'MWH', MeasureUnitPrice: 'MWH', ReserveObject: reserveObject }
    : { MeasureUnitQuantity: 'MAW' }),
});

export const reasonFields = (...codes: (string | undefined)[]): Fields[] =>
  codes.filter(Boolean).map((code) => ({ ReasonCode: code }));

export const exchangeFields = (ownMga: Mga, inMga: Mga, outMga: Mga): Fields => ({
  UnitType: 'MWH',
  MeteringPointType: 'E20',
  MeteringGridAreaUsedDomainLocation: ownMga,
  InAreaUsedDomainLocation: inMga,
  OutAreaUsedDomainLocation: outMga,
});

export const consumptionFields = (it: Consumption, retailer?: Party, brp?: Party): Fields => ({
  BalanceResponsibleInvolvedEnergyParty: brp,
  BalanceSupplierInvolvedEnergyParty: retailer,
  UnitType: 'MWH',
  MeteringPointType: 'E17',
  SettlementMethodType: it.settlementMethod,
  BusinessType: it.businessType,
  MeteringGridAreaUsedDomainLocation: it.mga,
});

export const mergedProductionFields = (it: ProductionState, retailer: Party, brp?: Party): Fields => ({
  BalanceResponsibleInvolvedEnergyParty: brp,
  BalanceSupplierInvolvedEnergyParty: retailer,
  UnitType: 'MWH',
  MeteringPointType: 'E18',
  SettlementMethodType: 'E02',
  BusinessType: 'A01',
  ProductionType: it.productionType,
  MeteringGridAreaUsedDomainLocation: it.mga,
});

export const productionFields = (unit: Code): Fields => ({
  UnitType: 'MWH',
  MeteringPointType: 'E18',
  MeteringPointUsedDomainLocation: unit,
});

export const priceFields = (mba: Code, type: string, auction?: string): Fields => ({
  BusinessType: type,
  InArea: mba,
  OutArea: mba,
  ContractType: auction,
  Currency: 'EUR',
  MeasureUnitPrice: 'MWH',
});

export const pxTradeFields = ({ processType, mba, party }: PxTrade): Fields =>
  scheduleFields(processType === 'Z15' ? 'A06' : 'A08', {
    InArea: mba,
    InParty: isRetailer(party) ? party : undefined,
  });
