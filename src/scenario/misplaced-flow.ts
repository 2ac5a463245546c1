// A real flow in the wrong place is no slip of the pen, so the nearest spelling would only mislead.
import { codeNamed, withName, withNames } from '../codes/naming.js';
import type { ServiceDescriptor } from '../services/descriptor.js';
import { EDIFACT_FLOWS } from '../services/msgs/index.js';
import { SERVICES } from '../services/registry.js';
import type { RegisteredService, ServiceName } from '../services/registry.js';

/** The flows of the Information Service that give back what an upload reports. */
const READ_BACK: Readonly<Record<string, readonly string[] | undefined>> = {
  BITI: ['BIT'],
  PXTI: ['PXT'],
  PXFI: ['PXF'],
  SPTI: ['REP'],
  SPCI: ['REP'],
  REPI: ['REP'],
  PRPI: ['PRP'],
  ACRI: ['ACR'],
  CREI: ['CRE'],
  RPMI: ['RPM'],
  RECI: ['REC', 'MPR'],
  MGXI: ['MGX'],
};

export const uploadsOf = (flow: string): string[] =>
  Object.keys(READ_BACK).filter((upload) => READ_BACK[upload]?.includes(flow));

const serviceOf = (code: string): RegisteredService | undefined =>
  SERVICES.find(({ flows }) => flows.includes(code));

/** As a sentence says it: `the Messaging Service`, but `Elhub`. */
export const titleOf = ({ title }: ServiceDescriptor): string =>
  /(Service|platform)$/.test(title) ? `the ${title}` : title;

/** `BITI (Bilateral trade upload) is an upload to the Messaging Service` */
export function whatFlowIs(code: string): string {
  const service = serviceOf(code);
  const kind = !service
    ? 'a message that eSett sends to a party'
    : `${service.acknowledges ? 'an upload' : 'a request'} to ${titleOf(service)}`;
  return `${withName('dataFlow', code)} is ${kind}`;
}

/** Gives advice on a text that is some flow's code or name, and nothing for any other. */
const adviser =
  (advise: (code: string, service?: ServiceName) => string) =>
  (text: string): string | undefined => {
    const code = codeNamed('dataFlow', text);
    return code && `${whatFlowIs(code)}. ${advise(code, serviceOf(code)?.name)}`.trim();
  };

const readBack = (code: string, purpose: string): string => {
  const flows = READ_BACK[code];
  return flows ? `${purpose}, use ${withNames('dataFlow', flows)}.` : '';
};

export const whyNotInWhen = adviser(
  (code) => `"when" matches what a party sends. To expect this one, write delivered: { dataFlow: ${code} }.`,
);

export const whyNotDelivered = adviser((code, service) => {
  const answers = EDIFACT_FLOWS.some((it) => it === code) ? ['CONTRL', 'APERAK'] : ['ACK'];
  const answer =
    service === 'msgs' ? ` For eSett's answer to it, use ${withNames('dataFlow', answers)}.` : '';
  return `"delivered" counts what eSett sends, so this one belongs under "when".${answer}`;
});

export const whyNotInData = adviser((code, service) =>
  service === 'infs'
    ? 'It has no values to set. Change the structure under "market".'
    : `"data" takes the flows of the Information Service. ${readBack(code, 'For the same values')}`,
);

export const whyNotInGetData = adviser((code, service) => {
  const path = serviceOf(code)?.paths[0];
  const place = service ? `Send it to ${path}.` : "It comes on the party's channel, and cannot be asked for.";
  return `${place} ${readBack(code, 'To ask for its values')}`;
});

export const whyNoExample = adviser(() => 'Only requests and uploads have examples.');
