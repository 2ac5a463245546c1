import { getData } from './client.js';
import { TOMORROW, YESTERDAY } from './mock.js';
import { mbas } from './reports.js';
import { seriesOf } from './series.js';

export const MWH = 1_000_000;

/** The series that a party gets for a flow: of yesterday and in quarters, unless told otherwise. */
export async function read(mock, party, DataFlow, attributes = {}) {
  const { document } = await getData(mock, party, {
    DataFlow,
    TimeInterval: YESTERDAY,
    TimeResolution: 'PT15M',
    ...attributes,
  });
  return seriesOf(document);
}

export const column = (series, name) => series.points.map((point) => point[name]);

/** The matched values of brp1's and brp2's own trade in Finland, in watt-hours. */
export async function bilateral(mock, attributes) {
  const [series] = await read(mock, 'brp1', 'BIT', {
    TimeInterval: TOMORROW,
    AgreementID: '1',
    MBA: mbas.FI,
    ...attributes,
  });
  return column(series, 'Qty');
}

/** Surplus less deficit for each position of a result, in watt-hours. */
export const net = ({ points }) => points.map(({ InQty, OutQty }) => OutQty - InQty);

export async function imbalance(mock, brp, attributes) {
  return net((await read(mock, brp, 'IM', { Currency: 'EUR', MBA: mbas.FI, ...attributes }))[0]);
}

export const minus = (a, b) => a.map((value, index) => value - b[index]);
