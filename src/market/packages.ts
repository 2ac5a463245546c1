import { BRP, BSP, DSO } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import { codeNamed, withName } from '../codes/naming.js';
import type { Timeline } from '../time/timeline.js';

/**
 * The data packages of the Handbook's Table 33 that are modelled, with the roles that it lists. It gives them no
 * codes, so each has that of its flow. Where two share a flow, the second's is ours.
 */
export const PACKAGE_ROLES = {
  IM: [BRP],
  MIM: [BRP, DSO],
  REC: [BRP, DSO],
  REC_LOSSES: [DSO],
  RPM: [BRP, DSO],
  MPR: [BRP, DSO],
  PRP: [BRP],
  MGX: [DSO],
  MGCO: [DSO],
  BIT: [BRP],
  BICO: [BRP],
  PXT: [BRP],
  REP: [BRP, BSP],
  REP_MFRR: [BRP, BSP],
  ACR: [BRP, BSP],
  CRE: [BSP],
} as const satisfies Record<string, readonly Role[]>;

export type PackageCode = keyof typeof PACKAGE_ROLES;
export const PACKAGE_CODES = Object.keys(PACKAGE_ROLES) as PackageCode[];

/** The `dataFlow` of a package's files. Before single balance, a BRP had two imbalances. */
export const flowsOfPackage = (code: PackageCode): string[] =>
  code === 'IM' ? ['IM', 'CIM', 'PIM'] : [code.split('_')[0]];

/** The roles in which a party can have a package, at any time. */
export const rolesForPackage = ({ roles }: { roles: Timeline<Role> }, code: PackageCode): Role[] =>
  PACKAGE_ROLES[code].filter((role) => roles.some(({ value }) => value === role));

/** eSett's other packages, by words in their names. */
const NOT_MODELLED: readonly (readonly [RegExp, string])[] = [
  [/afrr|frr.?a\b/i, 'package of aFRR prices'],
  [/regulation.?imbalance/i, 'package of regulation imbalances'],
  [/compensation/i, 'package of compensations'],
  [/ramp/i, 'package of production ramps'],
  [/generic|aggregated/i, 'generic packages'],
  [/utilts|load.?share|profile|reconciliation/i, 'UTILTS packages'],
];

/** Why a text that is more than a slip names no package. */
export function whyNoPackage(text: string): string | undefined {
  const others = `Use one of ${PACKAGE_CODES.join(', ')}.`;
  const missing = NOT_MODELLED.find(([words]) => words.test(text))?.[1];
  if (missing) return `The mock does not model eSett's ${missing}, for want of a known layout. ${others}`;
  const flow = codeNamed('dataFlow', text);
  if (flow) return `${withName('dataFlow', flow)} is a flow, and no data package has that name. ${others}`;
  const words = text.split(/\s+/);
  const isSeveral = words.length > 1 && words.every((word) => codeNamed('dataPackage', word));
  return isSeveral ? `If these are several packages, put commas between them. ${others}` : undefined;
}
