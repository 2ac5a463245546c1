import { BRP, COUNTRIES, MINOR, NORMAL, PUMPED_STORAGE, RETAILER } from '../codes/codes.js';
import type { Country, Role } from '../codes/codes.js';
import { AFRR } from './reserves.js';

/** What an upload says, as far as a country has rules about it. */
export type Statement =
  | { about: 'meterValues'; unit: string; isAggregated: boolean; hasQuality46: boolean }
  | { about: 'consumption'; businessType: string; settlementMethod: string; assetType?: string; role: Role }
  | { about: 'productionUnit'; productionType: string; assetType: string; capacityMw?: number }
  | { about: 'mergedProduction'; productionType: string; assetType: string }
  | { about: 'productionPlan' }
  | { about: 'deliveredReserves'; businessType: string };

type About = Statement['about'];

interface CountryRule<Subject extends About = About> {
  /** Where the NBS Handbook 5.4 says so. */
  section: string;
  countries: readonly Country[];
  about: Subject;
  isBrokenBy(statement: Extract<Statement, { about: Subject }>): boolean;
  text: string;
}

const [PROFILED, METERED, FLEX] = ['E01', 'E02', 'E15'];
const [GENERAL, LOSSES, PUMPED, OWN_USE] = ['A04', 'A15', 'B27', 'B36'];
const [OTHER, ENERGY_STORAGE] = ['B20', 'B25'];

const outside = (country: Country): Country[] => COUNTRIES.filter((it) => it !== country);

const onlyIn = (country: Country, type: string, text: string): CountryRule<'consumption'> => ({
  section: '4.1',
  countries: outside(country),
  about: 'consumption',
  isBrokenBy: ({ businessType }) => businessType === type,
  text,
});

/** Whether a unit's type disagrees with its capacity, where minor production ends at `limitMw`. */
const hasWrongType = (productionType: string, capacityMw: number | undefined, limitMw: number): boolean =>
  capacityMw !== undefined && (productionType === MINOR) !== capacityMw < limitMw;

const COUNTRY_RULES: readonly { [Subject in About]: CountryRule<Subject> }[About][] = [
  {
    section: '3.3',
    countries: ['FI'],
    about: 'productionUnit',
    isBrokenBy: ({ productionType, capacityMw }) => hasWrongType(productionType, capacityMw, 1),
    text: 'In Finland a production unit is minor (Z02) below 1 MW, and otherwise normal (Z01). Only reserve power, and small plants merged into one unit, are minor above that',
  },
  {
    section: '3.3',
    countries: ['NO'],
    about: 'productionUnit',
    // Section 4.6 gives energy storage a limit of its own.
    isBrokenBy: ({ productionType, capacityMw, assetType }) =>
      assetType !== ENERGY_STORAGE && hasWrongType(productionType, capacityMw, 3),
    text: 'In Norway a production unit is minor (Z02) below 3 MW, and otherwise normal (Z01)',
  },
  {
    section: '3.3',
    countries: ['SE'],
    about: 'productionUnit',
    isBrokenBy: ({ productionType, capacityMw = 1 }) => productionType === MINOR || capacityMw < 1,
    text: 'In Sweden every production unit is normal (Z01) and has at least 1 MW. Report smaller ones as minor merged production',
  },
  {
    section: '3.4',
    countries: ['SE'],
    about: 'consumption',
    isBrokenBy: ({ settlementMethod, role }) => settlementMethod === PROFILED && role === RETAILER,
    text: 'In Sweden profiled consumption (E01) belongs to a BRP, and not to a retailer',
  },
  {
    section: '3.4',
    countries: ['SE'],
    about: 'consumption',
    isBrokenBy: ({ settlementMethod, role }) => settlementMethod !== PROFILED && role === BRP,
    text: 'In Sweden only profiled consumption (E01) belongs to a BRP. Name the retailer',
  },
  {
    section: '3.4',
    countries: outside('SE'),
    about: 'consumption',
    isBrokenBy: ({ role }) => role === BRP,
    text: 'Outside Sweden consumption belongs to a retailer, and not to a BRP',
  },
  onlyIn('NO', PUMPED, 'Pumped consumption (B27) is used only in Norway'),
  onlyIn('NO', PUMPED_STORAGE, 'Pumped storage (A07) is used only in Norway'),
  onlyIn('SE', 'A72', 'Interruptible consumption (A72) is used only in Sweden'),
  onlyIn('SE', 'B28', 'Industry over 50 MW (B28) is used only in Sweden'),
  onlyIn('FI', OWN_USE, "A production unit's own consumption (B36) is used only in Finland"),
  {
    section: '4.1',
    countries: outside('DK'),
    about: 'consumption',
    isBrokenBy: ({ settlementMethod }) => settlementMethod === FLEX,
    text: 'Flex settlement (E15) is used only in Denmark',
  },
  {
    section: '4.1',
    countries: COUNTRIES,
    about: 'consumption',
    isBrokenBy: ({ settlementMethod, businessType, assetType }) =>
      settlementMethod !== METERED &&
      (assetType === ENERGY_STORAGE || ![GENERAL, LOSSES, PUMPED, OWN_USE].includes(businessType)),
    text: 'Energy storage, pumped storage, interruptible consumption and industry over 50 MW are always metered (E02)',
  },
  {
    section: '4.1',
    countries: ['FI'],
    about: 'consumption',
    isBrokenBy: ({ settlementMethod, businessType }) =>
      businessType === LOSSES && settlementMethod === PROFILED,
    text: 'In Finland all losses (A15) are reported as metered (E02)',
  },
  {
    section: '5.1.1',
    countries: outside('FI'),
    about: 'meterValues',
    isBrokenBy: ({ unit }) => unit !== 'KWH',
    text: 'Denmark, Norway and Sweden report meter values in KWH, with up to three decimals',
  },
  {
    section: '5.1.3',
    countries: COUNTRIES,
    about: 'meterValues',
    isBrokenBy: ({ isAggregated, hasQuality46 }) => isAggregated && hasQuality46,
    text: 'The quality 46 (does not exist) is only for a single metering point. Estimate an aggregated value, and mark it 21 or 56',
  },
  {
    section: '5.4.3.3',
    countries: ['FI'],
    about: 'mergedProduction',
    isBrokenBy: () => true,
    text: 'Finland does not use merged production. Merge minor production into one production unit, and report that with RPMI',
  },
  {
    section: '5.4.3.3',
    countries: ['SE'],
    about: 'mergedProduction',
    isBrokenBy: ({ productionType }) => productionType !== MINOR,
    text: 'In Sweden merged production is minor (Z02). Report normal production for each unit, with RPMI',
  },
  {
    section: '5.4.3.3',
    countries: ['DK'],
    about: 'productionUnit',
    isBrokenBy: () => true,
    text: 'Denmark has no production units. Report all production as merged production',
  },
  {
    section: '5.4.3.3',
    countries: ['DK'],
    about: 'mergedProduction',
    isBrokenBy: ({ productionType, assetType }) => productionType !== NORMAL || assetType !== OTHER,
    text: 'In Denmark merged production is normal (Z01), with the asset type other (B20)',
  },
  {
    section: '5.4.3.4',
    countries: ['DK'],
    about: 'consumption',
    isBrokenBy: ({ settlementMethod }) => settlementMethod === PROFILED,
    text: 'In Denmark consumption is metered (E02) or flex settled (E15), and not profiled',
  },
  {
    section: '5.4.6.1',
    countries: outside('FI'),
    about: 'deliveredReserves',
    isBrokenBy: () => true,
    text: 'Delivered reserves are reported only in Finland',
  },
  {
    section: '5.4.6.1',
    countries: ['FI'],
    about: 'deliveredReserves',
    isBrokenBy: ({ businessType }) => businessType !== AFRR,
    text: 'In Finland delivered reserves are reported only for aFRR',
  },
  {
    section: '5.4.6.3',
    countries: ['DK'],
    about: 'productionPlan',
    isBrokenBy: () => true,
    text: 'Danish production plans are not reported to eSett',
  },
];

/** Each rule of a country that a statement breaks, as a sentence that cites the Handbook. */
export function brokenRules(country: Country, statement: Statement): string[] {
  return (COUNTRY_RULES as readonly CountryRule[])
    .filter(
      (it) => it.about === statement.about && it.countries.includes(country) && it.isBrokenBy(statement),
    )
    .map(({ text, section }) => `${text} (NBS Handbook ${section}).`);
}

export const isAllowedIn = (country: Country, statement: Statement): boolean =>
  brokenRules(country, statement).length === 0;
