import { BRP, BSP, COUNTRIES, DSO, RETAILER } from '../../../codes/codes.js';
import type { Country, Role } from '../../../codes/codes.js';
import type { Mba, Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { midnight } from '../../../time/cet.js';
import { portfoliosOf } from '../../../series/terms.js';
import { LAST_YEAR } from '../../../time/iso.js';
import { ALWAYS, union } from '../../../time/span.js';
import type { Quarter, Span } from '../../../time/span.js';
import { spansOf, valueAt } from '../../../time/timeline.js';
import { search } from '../parameters.js';
import { bareTime } from '../periods.js';
import { current, existsAt, holdsAt, registerRoute } from '../register-route.js';
import { nullable, text, time } from '../route.js';
import type { Parameter, Route } from '../route.js';

const SCHEME_NAMES: Partial<Record<string, string>> = { A01: 'EIC', A10: 'GS1' };
/** What eSett shows for a role that has always held, and for one that has no end. */
const OPEN_START = midnight('2017-01-01');
const OPEN_END = midnight('2030-01-01');

const PARAMETERS: Parameter[] = [
  search('code', "the party's code"),
  search('name', "the party's name"),
  { name: 'country', description: 'The two letters of a country in which the party is active, such as FI' },
];

const CODE = text("The party's code");
const NAME = text("The party's name");
const BUSINESS_ID = text("The company's registration number");
const PLACE = {
  codingScheme: text('EIC, GS1, or a national scheme such as NSE'),
  country: nullable(text('A country in which it is active. A party has a row for each')),
};

type Activity = [Party | undefined, Mba | undefined];

/** Who is active where, in each role. */
const ACTIVITIES: { [R in Role]?: (market: Market, now: Quarter) => Activity[] } = {
  [BRP]: (market, now) => [
    ...portfoliosOf(market).flatMap(({ brp, mba, terms }): Activity[] =>
      terms.some(({ span }) => holdsAt(span, now)) ? [[brp, mba]] : [],
    ),
    ...current(market.all('rbrs'), now).flatMap((it) =>
      [it.consumption, it.production].map((brps): Activity => [valueAt(brps, now), valueAt(it.mga.mba, now)]),
    ),
  ],
  [BSP]: (market, now) => [
    ...current(market.all('regulationObjects'), now).map((it): Activity => [
      valueAt(it.bsp, now),
      valueAt(it.mba, now),
    ]),
    ...current(market.all('capacityReserves'), now).map((it): Activity => [valueAt(it.bsp, now), it.mba]),
  ],
  [DSO]: (market, now) =>
    current(market.all('mgas'), now).map((it) => [valueAt(it.dso, now), valueAt(it.mba, now)]),
  [RETAILER]: (market, now) =>
    current(market.all('rbrs'), now).map((it) => [it.retailer, valueAt(it.mga.mba, now)]),
};

interface Listing {
  party: Party;
  held: Span;
  place: { codingScheme: string; country: Country | null };
}

/** A datahub is left out, since it has its DSO's code. */
function listingsOf(market: Market, role: Role, now: Quarter): Listing[] {
  const active = new Set(
    ACTIVITIES[role]?.(market, now).flatMap(([party, mba]) =>
      party && mba && existsAt(mba, now) ? `${mba.country} ${party.id}` : [],
    ),
  );
  return market.all('parties').flatMap((party) => {
    const held = union(spansOf(party.roles, role)).find((span) => holdsAt(span, now));
    if (!held || party.actsFor) return [];
    const codingScheme = SCHEME_NAMES[party.codingScheme] ?? party.codingScheme;
    const countries = COUNTRIES.filter((it) => it === party.country || active.has(`${it} ${party.id}`));
    return (countries.length > 0 ? countries : [null]).map((country) => ({
      party,
      held,
      place: { codingScheme, country },
    }));
  });
}

function validityOf({ from, to }: Span, now: Quarter): Record<'validityStart' | 'validityEnd', string> {
  const openEnd = now < OPEN_END ? OPEN_END : midnight(`${LAST_YEAR + 1}-01-01`);
  return {
    validityStart: bareTime(from > ALWAYS.from ? from : OPEN_START),
    validityEnd: bareTime(to < ALWAYS.to ? to : openEnd),
  };
}

export const PARTY_ROUTES: Route[] = [
  registerRoute({
    path: '/EXP01/BalanceResponsibleParties',
    summary: 'Balance responsible parties',
    parameters: PARAMETERS,
    searches: { code: 'brpCode', name: 'brpName', country: 'country' },
    row: {
      name: 'BalanceResponsiblePartyDTO',
      fields: {
        brpCode: CODE,
        brpName: NAME,
        businessId: BUSINESS_ID,
        ...PLACE,
        validityStart: time('When it got the role, in UTC but with no Z'),
        validityEnd: time('When the role ends, in the same form'),
      },
    },
    rows: (market, now) =>
      listingsOf(market, BRP, now).map(({ party: { code, name, businessId = code }, place, held }) => ({
        brpCode: code,
        brpName: name,
        businessId,
        ...place,
        ...validityOf(held, now),
      })),
  }),
  registerRoute({
    path: '/EXP01/BalanceServiceProviders',
    summary: 'Balancing service providers',
    parameters: PARAMETERS,
    searches: { code: 'bspCode', name: 'bspName', country: 'country' },
    row: {
      name: 'BalanceServiceProviderDTO',
      fields: { bspCode: CODE, bspName: NAME, businessId: BUSINESS_ID, ...PLACE },
    },
    rows: (market, now) =>
      listingsOf(market, BSP, now).map(({ party: { code, name, businessId = code }, place }) => ({
        bspCode: code,
        bspName: name,
        businessId,
        ...place,
      })),
  }),
  registerRoute({
    path: '/EXP01/DistributionSystemOperators',
    summary: 'Distribution system operators',
    parameters: PARAMETERS,
    searches: { code: 'dsoCode', name: 'dsoName', country: 'country' },
    row: { name: 'DistributionSystemOperatorDTO', fields: { dsoCode: CODE, dsoName: NAME, ...PLACE } },
    rows: (market, now) =>
      listingsOf(market, DSO, now).map(({ party, place }) => ({
        dsoCode: party.code,
        dsoName: party.name,
        ...place,
      })),
  }),
  registerRoute({
    path: '/EXP01/Retailers',
    summary: 'Retailers',
    parameters: PARAMETERS,
    searches: { code: 'reCode', name: 'reName', country: 'country' },
    row: { name: 'RetailerDTO', fields: { reCode: CODE, reName: NAME, ...PLACE } },
    rows: (market, now) =>
      listingsOf(market, RETAILER, now).map(({ party, place }) => ({
        reCode: party.code,
        reName: party.name,
        ...place,
      })),
  }),
];
