import type { Format } from '../model.js';
import { NO_QUIRKS } from '../quirks.js';
import { EBIX_POINTS, readEbix } from './read.js';
import { writeEbix } from './write.js';

function ebixFormat(root: string, schema: string, documentType: string, role = 'DDX'): Format {
  const namespace = `un:unece:260:data:EEM-${root}`;
  return {
    root,
    namespace,
    schema,
    seriesElement: 'PayloadEnergyTimeSeries',
    seriesId: 'Identification',
    points: EBIX_POINTS,
    header: ({ id, created, sender, receiver }) => ({
      Identification: id,
      DocumentType: documentType,
      Creation: created,
      SenderEnergyParty: sender,
      RecipientEnergyParty: receiver,
      EnergyBusinessProcess: 'E44',
      EnergyBusinessProcessRole: role,
      EnergyIndustryClassification: '23',
    }),
    write: (document, quirks = NO_QUIRKS) => writeEbix({ root, namespace }, document, quirks),
    read: readEbix,
  };
}

export const consumptionDocument = ebixFormat(
  'AggregatedDataPerMGAForSettlementForSettlementResponsible',
  'consumption.xsd',
  'E31',
);

export const mergedProductionDocument = ebixFormat(
  'AggregatedProductionPerMGAForSettlementForSettlementResponsible',
  'merged-production.xsd',
  'E31',
);

export const productionDocument = ebixFormat(
  'ValidatedDataForSettlementForAggregator',
  'production.xsd',
  'E66',
  'DEA',
);

export const exchangeDocument = ebixFormat(
  'AggregatedDataPerNeighboringGridForSettlementForSettlementResponsible',
  'exchange.xsd',
  'E31',
);

/** Its name and layout are assumed. */
export const exchangeConfirmation = ebixFormat(
  'ConfirmationOfAggregatedDataPerNeighboringGridFromSettlementResponsible',
  'exchange-confirmation.xsd',
  'A07',
);
