import { mbas } from '../support/reports.js';

const [BRPS, RETAILERS, DSOS] = [90, 210, 250];
const MGAS = 600;
const RBRS = 56_000;
/** The retailers with metered consumption in each grid area. The others only have a BRP there. */
const ACTIVE_IN_MGA = 5;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const monthOf = (index) => new Date(Date.UTC(2018, index % 72, 1)).toISOString().slice(0, 10);

function gs1(serial) {
  const stem = String(291_000_000_000 + serial);
  const sum = [...stem].reduce((total, digit, at) => total + digit * (at % 2 ? 3 : 1), 0);
  return { code: stem + ((10 - (sum % 10)) % 10), codingScheme: 'A10' };
}

/**
 * A market as large as the Nordic one, with keys that release 1.0 knows. Each RBR has a start, and every tenth has
 * changed its BRP. Nothing balances it, so a folder of CSV files also pays for `balance: auto`.
 */
export function realMarket() {
  const market = { extends: 'default', parties: {}, users: {}, mgas: {}, rbrs: {}, consumption: {} };
  let serial = 0;
  const parties = (kind, role, count) =>
    times(count, (index) => {
      const id = `${kind}-${index + 1}`;
      market.parties[id] = { name: `Nordic ${kind} ${index + 1}`, ...gs1(++serial), roles: [role] };
      market.users[id] = { password: 'Passw0rd!', parties: [id] };
      return id;
    });
  const brps = parties('brp', 'A08', BRPS);
  const retailers = parties('retailer', 'A12', RETAILERS);
  const dsos = parties('dso', 'A18', DSOS);
  const areas = Object.keys(mbas);
  const mgas = times(MGAS, (index) => {
    const id = `area-${index + 1}`;
    const [mba, dso] = [areas[index % areas.length], dsos[index % DSOS]];
    market.mgas[id] = { name: `Grid area ${index + 1}`, ...gs1(++serial), mba, dso };
    return id;
  });
  times(RBRS, (index) => {
    const [area, turn] = [index % MGAS, Math.floor(index / MGAS)];
    const number = (area + turn) % RETAILERS;
    const [mga, retailer] = [mgas[area], retailers[number]];
    const [brp, next] = [brps[number % BRPS], brps[(number + 1) % BRPS]];
    const [id, from] = [`${retailer}-${mga}`, monthOf(index + turn)];
    const changed = [
      { id: brp, to: '2024-06-01' },
      { id: next, from: '2024-06-01' },
    ];
    market.rbrs[id] = {
      retailer,
      mga,
      consumption: (area + turn) % 10 ? brp : changed,
      production: brp,
      from,
    };
    if (turn < ACTIVE_IN_MGA)
      market.consumption[id] = { mga, party: retailer, averageMw: 2 + (index % 20), from };
  });
  return market;
}
