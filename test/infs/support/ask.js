import { getData, post, requestOf } from '../../support/client.js';
import { YESTERDAY, start } from '../../support/mock.js';
import { seriesOf } from '../../support/series.js';

const EUR = { Currency: 'EUR' };
const each = (name, values) => values.split(' ').map((value) => ({ [name]: value }));
const RESERVES = each('BusinessType', 'A10 A11 A12');
const PX = each('ProcessType', 'A01 A02 A19 Z15');
const PRICES = 'A62 A06 A69 B20 B21 B22 B23 B24 B25 Z74 Z75'.split(' ');
const HOURLY = ['PT1H', 'P1D', 'P7D', 'P1M', 'P1Y'];
export const RESOLUTIONS = ['PT15M', ...HOURLY];

const flow = (roles, variants = [{}], resolutions = RESOLUTIONS) => ({
  roles: roles.split(' '),
  variants,
  resolutions,
});

/** From the guide's chapters. A flow's `variants` are its mandatory attributes, in each form that gives other series. */
export const FLOWS = {
  ACR: flow('A08 A46', RESERVES),
  CRE: flow('A08 A46', RESERVES, HOURLY),
  MPR: flow('A08 A12 A18'),
  BIT: flow('A08 A12'),
  PXT: flow('A08 A11 A12', PX),
  PXF: flow('A08 A11', PX),
  PXP_TSO: flow('A04', PX),
  MGX: flow('A18'),
  MGT: flow('A08 A12'),
  REC: flow('A08 A12 A18'),
  RPM: flow('A08 A12 A18'),
  PRP: flow('A08'),
  IBA: flow('A08'),
  REP: flow(
    'A04 A08 A11 A18 A46',
    each('ContractType', 'A14 A15 A16').map((auction) => ({ BusinessType: PRICES, ...auction, ...EUR })),
    ['PT15M', 'PT1H'],
  ),
  CIM: flow('A08', [EUR], HOURLY),
  PIM: flow('A08', [EUR], HOURLY),
  IM: flow('A08', [EUR]),
  MIM: flow('A08 A18'),
  ARE: flow('A04 A08 A12 A18 A46', each('Country', 'FI SE NO'), []),
  GENERIC: flow('A04', [{ DocumentType: 'PROD_MGA_PUT' }], ['PT15M', 'PT1H']),
};

/** A party of the default market for each role. */
export const PARTY_BY_ROLE = {
  A04: 'tso-fi',
  A08: 'brp1',
  A11: 'nemo',
  A12: 're1',
  A18: 'dso1',
  A46: 'bsp1',
};

/** An hour in which a role can have data in a flow. */
export function hourFor(DataFlow, role) {
  const isOld = ['CIM', 'PIM'].includes(DataFlow) || (['ACR', 'CRE'].includes(DataFlow) && role === 'A08');
  return isOld ? '2021-06-01T12:00Z/2021-06-01T13:00Z' : '2025-06-02T12:00Z/2025-06-02T13:00Z';
}

/** A valid request's attributes, with `changes` laid over them. One that is undefined is left out. */
export function query(DataFlow, changes) {
  const { variants, resolutions } = FLOWS[DataFlow];
  const times = resolutions.length > 0 && { TimeInterval: YESTERDAY, TimeResolution: 'PT1H' };
  const mandatory = DataFlow === 'REP' ? { BusinessType: 'A62', ...EUR } : variants[0];
  return { DataFlow, ...times, ...mandatory, ...changes };
}

export const ask = (mock, party, DataFlow, changes, as) => getData(mock, party, query(DataFlow, changes), as);

/** Sends a valid request of brp1 for MIM, after `edit` has changed its text. */
export async function askEdited(mock, edit, headers) {
  const envelope = await requestOf(mock, 'brp1', query('MIM'));
  const edited = edit(envelope);
  if (edited === envelope && !headers) throw new Error(`${edit} changed nothing`);
  return post(mock.infsUrl, edited, headers);
}

/** The series of an answer, and none for NoDataFound. Any other fault throws. */
export async function read(mock, party, DataFlow, changes) {
  const { status, fault, explanation, document } = await ask(mock, party, DataFlow, changes);
  if (status !== 200 && fault !== 'NoDataFound') throw new Error(`${DataFlow} as ${party}: ${explanation}`);
  return seriesOf(document);
}

export const outcomeOf = ({ status, fault }) => fault ?? (status === 200 ? 'OK' : `HTTP ${status}`);

export const lastEntry = async (mock) => (await mock.journal({ limit: 1 })).entries[0];

/** The codes of the last request's findings, without the advice on usage. */
export const lastFindings = async (mock) =>
  (await lastEntry(mock)).findings.filter(({ advice }) => !advice).map(({ code }) => code);

/** A mock whose limits never come into play. */
export const startUnlimited = (t, { scenario = [], ...options } = {}) =>
  start(t, {
    ...options,
    scenario: [{ limits: { valuesPerRequest: 2_000_000, valuesPerMinute: 2 ** 40 } }, scenario].flat(),
  });

/** One element's numbers, straight from a document's text, where parsing it would be slow. */
export const numbersIn = (content, element) =>
  Array.from(content.matchAll(new RegExp(`<${element}(?: v="|>)([^"<]+)`, 'g')), ([, text]) => Number(text));

/** For a property with few runs, whose first draws would otherwise crowd at the ends of their ranges. */
export const FEW_RUNS = { unbiased: true, endOnFailure: true };

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;

/** To a whole number, with a half going away from zero. */
export const round = (value) => Math.sign(value) * Math.round(Math.abs(value)) + 0;

/** Each flow's requests: every role and variant by the hour, and one of them at each other resolution. */
function* everyRequest(resolutions) {
  for (const [DataFlow, { roles, variants, resolutions: open }] of Object.entries(FLOWS)) {
    const hourly = open.length > 0 ? 'PT1H' : undefined;
    for (const role of roles) for (const variant of variants) yield [DataFlow, role, variant, hourly];
    for (const resolution of open.filter((it) => it !== hourly && resolutions.includes(it)))
      yield [DataFlow, roles.at(-1), variants[0], resolution];
  }
}

/** The documents of those requests that have data, each with a name for messages. */
export async function* everyAnswer(mock, resolutions = []) {
  for (const [DataFlow, role, variant, TimeResolution] of everyRequest(resolutions)) {
    // Norway has the North Sea Link.
    const party = DataFlow === 'PXP_TSO' ? 'tso-no' : PARTY_BY_ROLE[role];
    const changes = { ...variant, TimeResolution, TimeInterval: TimeResolution && hourFor(DataFlow, role) };
    const { status, fault, explanation, content } = await ask(mock, party, DataFlow, changes);
    const name = `${DataFlow} as ${role} at ${TimeResolution}`;
    if (status === 200) yield { DataFlow, role, name, content };
    else if (fault !== 'NoDataFound') throw new Error(`${name}: ${explanation}`);
  }
}
