import { offsetAt } from '../../time/cet.js';
import { formatSeconds } from '../../time/iso.js';
import { QUARTERS_PER_HOUR, QUARTER_MS, quarterAt } from '../../time/span.js';
import { node } from '../../xml/write.js';
import type { XmlNode } from '../../xml/write.js';
import { BALANCE_SUPPLIER, PARTS_NAMESPACE } from './names.js';

// What Elhub's business documents share. The root and its children have the prefix rsm, and all below has none.

/** Norwegian time with its offset, as Elhub's samples have it. */
export function localTime(ms: number): string {
  const offset = offsetAt(quarterAt(ms));
  return formatSeconds(ms + offset * QUARTER_MS).replace('Z', `+0${offset / QUARTERS_PER_HOUR}:00`);
}

export const listed = (name: string, code: string, agency: string): XmlNode =>
  node(name, code, { listAgencyIdentifier: agency });

export const identification = (code: string, agency: string): XmlNode =>
  node('Identification', code, { schemeAgencyIdentifier: agency });

export const partyNode = (name: string, gln: string): XmlNode => node(name, [identification(gln, '9')]);

export const namespacesOf = (namespace: string): Record<string, string> => ({
  'xmlns:rsm': namespace,
  xmlns: PARTS_NAMESPACE,
});

export interface ElhubHeading {
  id: string;
  documentType: string;
  created: number;
  /** GLNs. */
  sender: string;
  recipient: string;
  process: string;
}

export function headingNodes({
  id,
  documentType,
  created,
  sender,
  recipient,
  process,
}: ElhubHeading): XmlNode[] {
  return [
    node('rsm:Header', [
      node('Identification', id),
      // The codes with a letter are ebIX's, and the others UN/CEFACT's.
      listed('DocumentType', documentType, documentType.startsWith('E') ? '260' : '6'),
      node('Creation', localTime(created)),
      partyNode('PhysicalSenderEnergyParty', sender),
      partyNode('JuridicalSenderEnergyParty', sender),
      partyNode('JuridicalRecipientEnergyParty', recipient),
    ]),
    node('rsm:ProcessEnergyContext', [
      listed('EnergyBusinessProcess', process, '89'),
      listed('EnergyBusinessProcessRole', BALANCE_SUPPLIER, '6'),
      node('EnergyIndustryClassification', '23'),
    ]),
  ];
}
