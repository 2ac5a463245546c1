import { CODE_NAMES } from '../codes/names.js';
import type { CodeList } from '../codes/names.js';
import { codesOf, namesOf } from '../codes/naming.js';
import { table } from './markdown-table.js';

/** These are parts of `businessType`, and would only repeat its rows. */
const PARTS: readonly CodeList[] = ['reserveType', 'consumptionType', 'priceType'];

function sectionOf(list: CodeList): string {
  const heading = list.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const rows = codesOf(list).map((code) => {
    const [name, ...others] = namesOf(list, code);
    return [`\`${code}\``, name, others.join('; ')];
  });
  return `## ${heading[0].toUpperCase()}${heading.slice(1)}\n\n${table(['Code', 'Name', 'Other names'], rows)}`;
}

/** docs/codes.md, from the table that errors, files and the console use. */
export function codeReference(): string {
  const parts = [
    '# Codes',
    '<!-- Generated from src/codes/names.ts by `npm run docs`. -->',
    "eSett's messages say most things in short codes, and one code can mean different things in different elements. " +
      'Requests and uploads must use the codes. In a market or a scenario you may write a name in place of a code, ' +
      'in any letter case: `GS1` for `A10`, `BRP` for `A08`, or `Wind onshore` for `B19`. ' +
      'The [glossary](glossary.md) explains the abbreviations, such as MBA (market balance area) and MGA (metering grid area). `GET /__mock/codes` gives the names as JSON.',
    ...(Object.keys(CODE_NAMES) as CodeList[]).filter((list) => !PARTS.includes(list)).map(sectionOf),
  ];
  return `${parts.join('\n\n')}\n`;
}
