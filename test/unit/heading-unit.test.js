import t from 'tap';
import { unitTextIn } from '#src/scenario/data-files/heading-unit.js';

for (const [unit, ...headings] of [
  ['kWh', 'Load [kWh]', 'kWh förbrukning', 'Kulutus (kWh) yhteensä', 'Energi [kWh/15 min]', 'Meter 1 kWh'],
  ['kWh', 'Wind park 48 MW (kWh)', 'EnergikWh'],
  ['KWh', 'QuantityKWh', 'Load (K Wh)'],
  ['kwh', 'load_kwh'],
  ['kW', 'Energi (kWh/h)', 'Effekt kW'],
  ['W', 'Power (W)'],
  ['DKK/MWh', 'SpotPriceDKK', 'DKK', 'Pris i DKK per MWh', 'DKKPerMWh'],
  ['EUR/MWh', 'Hinta €/MWh', 'SpotPriceEUR', 'Price (euro)'],
  ['NOK/kWh', 'Pris [NOK / kWh]', 'NOK_per_kWh', 'NOK_kWh'],
  // None of these is a unit that the mock knows, so the user is asked.
  ['øre/MWh', 'Pris (øre)'],
  ['c/kWh', 'Hinta c/kWh'],
  ['kWh/day', 'Load kWh/day'],
  ['48 MW', 'Wind park 48 MW'],
  ['kWh or MWh', 'kWh in MWh'],
  [undefined, 'Nokia', 'Europe', 'Store', 'Area W', 'North', 'Plan C', 'Kraft'],
])
  for (const heading of headings) t.equal(unitTextIn(heading), unit, heading);
