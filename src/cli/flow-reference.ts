import { describeValue, describeValues, nameOf } from '../codes/naming.js';
import type { Attribute } from '../services/infs/attributes.js';
import type { InfsFlow } from '../services/infs/flow.js';
import { FLOWS } from '../services/infs/flows/index.js';
import { describeRole } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import type { InboundFlow } from '../services/msgs/flow.js';
import { INBOUND } from '../services/msgs/flows/index.js';
import { table } from './markdown-table.js';

const titleOf = (code: string): string => nameOf('dataFlow', code) ?? code;

const rolesOf = (roles: readonly Role[]): string => roles.map(describeRole).join(', ');

function attributeRow({ name, description, required, multiple, choices, sections }: Attribute): string[] {
  const values =
    choices?.map((code) => describeValue(name, code)).join(', ') ??
    (sections ? 'A code and its codingScheme' : 'Text');
  return [
    `\`${name}\``,
    `${required ? 'Mandatory' : 'Optional'}${multiple ? ', repeatable' : ''}`,
    values,
    description,
  ];
}

function sectionOf({ code, formerName, visibility, attributes }: InfsFlow): string {
  const former = formerName ? ` Its former name \`${formerName}\` is accepted with a finding.` : '';
  return `### ${code}\n\n${titleOf(code)}. ${visibility}${former}\n\n${table(['Attribute', 'Use', 'Values', 'Meaning'], attributes.map(attributeRow))}`;
}

function inboundRow({ code, roles, formats, recognisedBy = {} }: InboundFlow): string[] {
  const marks = Object.entries(recognisedBy).map(([name, codes]) => `${name} ${describeValues(name, codes)}`);
  return [
    code,
    titleOf(code),
    rolesOf(roles),
    [...new Set(formats.map(({ root }) => `\`${root}\``))].join(' or '),
    marks.join('; '),
  ];
}

/** docs/flows.md, from the descriptions that the services themselves run on. */
export function flowReference(): string {
  const overview = FLOWS.map(({ code, roles, resolutions, format }) => [
    `[${code}](#${code.toLowerCase()})`,
    titleOf(code),
    rolesOf(roles),
    resolutions.join(', ') || 'None',
    `\`${format.root}\``,
  ]);
  const parts = [
    '# Flows',
    '<!-- Generated from the flows in src/ by `npm run docs`. -->',
    'A data flow is one kind of request or report, with a short code. `npx esett-mock example IM` prints a valid message of the flow IM, and does so for any other flow too. [Codes](codes.md) names every code.',
    'The parties are the balance responsible party (BRP), the retailer (RE), the distribution and transmission system operators (DSO and TSO), the balancing service provider (BSP), and the power exchange (PX or NEMO). A retailer balance responsibility (RBR) says which BRP answers for a retailer. A market balance area (MBA) has one price, and is divided into metering grid areas (MGAs). The reserves are for frequency containment (FCR), and for automatic and manual frequency restoration (aFRR and mFRR). The [glossary](glossary.md) explains these terms.',
    '## Information Service',
    'These flows fetch data from the [Information Service](information-service.md). Every request has the attribute `DataFlow`. Every flow with resolutions also needs `TimeInterval` and `TimeResolution`.',
    table(['Flow', 'Data', 'Open to', 'Resolutions', 'Document'], overview),
    ...FLOWS.map(sectionOf),
    '## Messaging Service',
    'These flows report to the [Messaging Service](messaging-service.md). An upload is recognised by its root element, its namespace and these header values. MGRI and CONI share theirs, so MGRI is told by its BusinessType, B29 (MGA imbalance).',
    table(['Flow', 'Data', 'Sent by', 'Document', 'Header'], INBOUND.map(inboundRow)),
  ];
  return `${parts.join('\n\n')}\n`;
}
