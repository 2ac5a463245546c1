import type { Difference } from '../../../comparison/comparer.js';
import type { Settings } from '../../../scenario/scenario.js';
import { child } from '../../../xml/element.js';
import type { XmlElement } from '../../../xml/element.js';
import type { InfsFlow } from '../flow.js';

/** A negative price turns an amount's sign, so it takes many points that nearly all agree. */
const MIN_AMOUNTS = 48;
const AGREEMENT = 0.9;

function* descendants(element: XmlElement, name: string): Iterable<XmlElement> {
  for (const each of element.children) {
    if (each.name === name) yield each;
    else yield* descendants(each, name);
  }
}

const numberIn = (point: XmlElement, name: string): number => Number(child(point, name)?.attributes.v) || 0;
const otherSign = (sign: string): string => (sign === 'negative' ? 'positive' : 'negative');

function consumptionSign(root: XmlElement, { consumptionSign: ours }: Settings): Difference[] {
  const values = [...descendants(root, 'EnergyQuantity')].map(({ text }) => Number(text)).filter(Boolean);
  if (values.length === 0 || values.some((value) => value < 0 === (ours === 'negative'))) return [];
  const theirs = otherSign(ours);
  const message = `eSett's consumption is ${theirs}. The mock's is ${ours}.`;
  return [
    { place: 'EnergyQuantity', message, row: 'signs', setting: `settings: { consumptionSign: ${theirs} }` },
  ];
}

/** A deficit is paid for. The amounts thus tell that one of two settings is wrong, but not which. */
function amountSign(root: XmlElement, { inQty, paymentSign }: Settings): Difference[] {
  const ours = (inQty === 'deficit') === (paymentSign === 'negative') ? 'negative' : 'positive';
  const products = [...descendants(root, 'AccountInterval')]
    .map((it) => (numberIn(it, 'InQty') - numberIn(it, 'OutQty')) * numberIn(it, 'SettlementAmount'))
    .filter(Boolean);
  const contrary = products.filter((product) => product < 0 !== (ours === 'negative')).length;
  if (products.length < MIN_AMOUNTS || contrary < AGREEMENT * products.length) return [];
  const message = `With InQty, eSett's amount is ${otherSign(ours)}. The mock's is ${ours}, unless the price is negative.`;
  const setting = `settings: { inQty: ${inQty === 'deficit' ? 'surplus' : 'deficit'} } or { paymentSign: ${otherSign(paymentSign)} }, but not both`;
  return [{ place: 'SettlementAmount', message, row: 'signs', setting }];
}

export function signDifferences({ code }: InfsFlow, root: XmlElement, settings: Settings): Difference[] {
  if (code === 'REC') return consumptionSign(root, settings);
  return /^(IM|CIM|PIM)$/.test(code) ? amountSign(root, settings) : [];
}
