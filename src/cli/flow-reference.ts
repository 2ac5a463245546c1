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
    '`esett-mock example FLOW` prints a valid request or upload for each flow. The [glossary](glossary.md) explains the abbreviations, and [Codes](codes.md) names every code.',
    '## Information Service',
    'Every request has `DataFlow`. Every flow with resolutions also needs `TimeInterval` and `TimeResolution`.',
    table(['Flow', 'Data', 'Open to', 'Resolutions', 'Document'], overview),
    ...FLOWS.map(sectionOf),
    '## Messaging Service',
    'An upload is recognised by its root element, its namespace and these header values. MGRI and CONI share theirs, and MGRI has the BusinessType B29.',
    table(['Flow', 'Data', 'Sent by', 'Document', 'Header'], INBOUND.map(inboundRow)),
  ];
  return `${parts.join('\n\n')}\n`;
}
