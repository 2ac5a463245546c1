import { gs1Check } from '../codes/check-character.js';
import { BRP, BSP, DSO, MINOR, RETAILER } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import type { Section } from './entities.js';
import { defaultMarket } from './load.js';
import type { Entry, MarketFile } from './market-file.js';

const MGAS_FOR_EACH_DSO = 3;
const RETAILERS_FOR_EACH_BRP = 2;
const RETAILERS_IN_MGA = 3;

/** More of everything, to lay over the default market. The same sizes and seed give the same market. */
export async function generateMarket(
  size: { brps: number; mgas: number },
  seed: number,
): Promise<MarketFile> {
  // It is an ES module only, which the bundle cannot require on every Node.
  const { faker } = await import('@faker-js/faker/locale/sv');
  faker.seed(seed);
  const file: MarketFile = {};
  const add = (section: Section, id: string, entry: Entry): string => {
    (file[section] ??= {})[id] = entry;
    return id;
  };
  const has = (section: Section, id: string): boolean => file[section]?.[id] !== undefined;
  const megawatts = (min: number, max: number): number => faker.number.int({ min, max });
  let serial = 0;
  const coded = (): Entry => {
    const stem = String(290_000_000_000 + ++serial);
    return { code: stem + gs1Check(stem), codingScheme: 'A10' };
  };
  const parties = (prefix: string, count: number, role: Role, trade: string): string[] =>
    Array.from({ length: count }, (_, index) => {
      const id = add('parties', `${prefix}-${index + 1}`, {
        name: `${faker.location.city()} ${trade}`,
        ...coded(),
        roles: [role],
      });
      return add('users', id, { password: 'Passw0rd!', parties: [id] });
    });

  const brps = parties('brp', size.brps, BRP, 'Balans');
  const retailers = parties('re', RETAILERS_FOR_EACH_BRP * size.brps, RETAILER, 'Elhandel');
  const dsos = parties('dso', Math.ceil(size.mgas / MGAS_FOR_EACH_DSO), DSO, 'Elnät');
  const bsps = parties('bsp', Math.ceil(size.brps / 10), BSP, 'Reserv');
  const mbas = Object.entries(defaultMarket().data.mbas ?? {});
  const brpsIn = new Map<string, Set<string>>();

  for (let index = 0; index < size.mgas; index++) {
    const [mba, { from }] = mbas[index % mbas.length];
    const grid = `grid-${mba}`;
    if (!has('mgas', grid)) add('mgas', grid, { ...coded(), mba, dso: 'dso5', from });
    const local = [
      ...new Set([
        index % retailers.length,
        ...Array.from({ length: RETAILERS_IN_MGA - 1 }, () => faker.number.int(retailers.length - 1)),
      ]),
    ];
    const dso = dsos[Math.floor(index / MGAS_FOR_EACH_DSO)];
    const mga = add('mgas', `mga-${index + 1}`, {
      name: faker.location.city(),
      ...coded(),
      mba,
      dso,
      imbalanceRetailer: retailers[local[0]],
      from,
    });
    add('exchanges', `${mga}-feed`, { inMga: mga, outMga: grid });

    for (const number of local) {
      const [retailer, brp] = [retailers[number], brps[number % brps.length]];
      const id = add('rbrs', `${retailer}-${mga}`, { retailer, mga, consumption: brp, production: brp });
      add('consumption', id, { mga, party: retailer, averageMw: megawatts(2, 30) });
      add('pxTrades', `${brp}-${mba}`, { mba, party: brp });
      brpsIn.set(mba, (brpsIn.get(mba) ?? new Set<string>()).add(brp));
      if (number !== local[0]) continue;

      const regulationObject = `ro-${brp}-${mba}`;
      if (!has('regulationObjects', regulationObject)) {
        add('regulationObjects', regulationObject, {
          ...coded(),
          mba,
          brp,
          bsp: faker.helpers.arrayElement(bsps),
        });
        add('activatedReserves', regulationObject, {
          regulationObject,
          businessType: 'A10',
          reasonCode: 'Z31',
          averageMw: 0.5,
        });
      }
      const assetType = faker.helpers.arrayElement(['B19', 'B31', 'B31', 'B37']);
      add('productionUnits', `${mga}-unit`, {
        name: faker.location.street(),
        ...coded(),
        mga,
        retailer,
        assetType,
        capacityMw: megawatts(5, 90),
        regulationObject,
      });
      add('mergedProduction', id, {
        mga,
        retailer,
        assetType: 'B16',
        productionType: MINOR,
        capacityMw: megawatts(1, 5),
      });
    }
  }

  for (const [mba, [...traders]] of brpsIn) {
    for (let index = 1; index < traders.length; index += 2) {
      const [inParty, outParty] = traders.slice(index - 1, index + 1);
      add('bilateralTrades', `${inParty}-${outParty}-${mba}`, {
        mba,
        inParty,
        outParty,
        averageMw: megawatts(1, 10),
      });
    }
  }
  return file;
}
