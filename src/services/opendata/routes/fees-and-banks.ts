import type { Bank, Fees } from '../../../market/entities.js';
import { GO_LIVE, SINGLE_BALANCE } from '../../../market/milestones.js';
import { ALWAYS, since, until } from '../../../time/span.js';
import { timestampsOf } from '../periods.js';
import { current, registerRoute } from '../register-route.js';
import { text, time } from '../route.js';
import type { FieldType, Route } from '../route.js';

// A market that has no fees, or no banks, gets these fictional ones. So does one stored by an earlier release.

const [before, after] = [[until(SINGLE_BALANCE)], [since(SINGLE_BALANCE)]];

const DEFAULT_FEES: Omit<Fees, 'id'>[] = [
  { country: 'FI', validity: before, weeklyFee: 45, volumeFee: 0.24, imbalanceFee: 0.6 },
  { country: 'NO', validity: before, weeklyFee: 20, volumeFee: 0.09, imbalanceFee: 0.45 },
  { country: 'SE', validity: before, weeklyFee: 55, volumeFee: 0.52, imbalanceFee: 0.55, peakLoadFee: 0.35 },
  { country: 'DK', validity: after, weeklyFee: 35, imbalanceFee: 0.145 },
  { country: 'FI', validity: after, weeklyFee: 35, volumeFee: 1.05, imbalanceFee: 1.25 },
  { country: 'NO', validity: after, weeklyFee: 35, volumeFee: 0.31, imbalanceFee: 1.25 },
  {
    country: 'SE',
    validity: after,
    weeklyFee: 35,
    volumeFee: 1.4,
    imbalanceFee: 1.25,
    hourlyImbalanceFee: 0.75,
    peakLoadFee: 0.65,
  },
];

const DEFAULT_BANKS: Bank[] = [
  { bic: 'MOCKDEFF', name: 'Nebelhorn Handelsbank AG', country: 'DE' },
  { bic: 'MOCKDKKK', name: 'Klitsø Sparekasse A/S', country: 'DK' },
  { bic: 'MOCKFIHH', name: 'Järvilahden Pankki Oyj', country: 'FI' },
  { bic: 'MOCKNOKKXXX', name: 'Fjordvåg Sparebank ASA', country: 'NO' },
  { bic: 'MOCKSESS', name: 'Älvbro Bank AB', country: 'SE' },
].map((bank) => ({ ...bank, id: bank.bic, validity: [ALWAYS] }));

const orElse = <T>(own: readonly T[], defaults: readonly T[]): readonly T[] =>
  own.length > 0 ? own : defaults;
const perMwh = (what: string): FieldType => ({
  type: 'number',
  description: `EUR/MWh ${what}`,
  nullable: true,
});

export const FEE_AND_BANK_ROUTES: Route[] = [
  registerRoute({
    path: '/EXP05/Fees',
    summary: 'The fees of each country, with a row for each time that they were set',
    parameters: [],
    row: {
      name: 'FeesDTO',
      fields: {
        timestamp: time('When the fees took effect, in CET/CEST with no offset'),
        timestampUTC: time('The same in UTC', 'Z'),
        country: text('The two letters of the country'),
        imbalanceFee: perMwh('of imbalance'),
        hourlyImbalanceFee: perMwh('of imbalance netted over the hour'),
        peakLoadFee: perMwh('of consumption at peak load'),
        volumeFee: perMwh('of consumption and production'),
        weeklyFee: { type: 'number', description: 'EUR a week' },
      },
    },
    rows: (market) =>
      orElse(market.all('fees'), DEFAULT_FEES)
        .flatMap((fees) =>
          fees.validity.map(({ from }) => ({ fees, from: from > ALWAYS.from ? from : GO_LIVE })),
        )
        .sort((a, b) => a.from - b.from)
        .map(({ fees, from }) => ({
          ...timestampsOf(from, 'CET'),
          country: fees.country,
          imbalanceFee: fees.imbalanceFee ?? null,
          hourlyImbalanceFee: fees.hourlyImbalanceFee ?? null,
          peakLoadFee: fees.peakLoadFee ?? null,
          volumeFee: fees.volumeFee ?? null,
          weeklyFee: fees.weeklyFee,
        })),
  }),
  registerRoute({
    path: '/EXP06/Banks',
    summary: 'Settlement banks',
    parameters: [],
    row: {
      name: 'SettlementBankDTO',
      fields: {
        bic: text("The bank's identifier code"),
        name: text("The bank's name"),
        country: text('The two letters of its country, which need not be Nordic'),
      },
    },
    rows: (market, now) =>
      current(orElse(market.all('banks'), DEFAULT_BANKS), now).map(({ bic, name, country }) => ({
        bic,
        name,
        country,
      })),
  }),
];
