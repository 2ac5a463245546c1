import t from 'tap';
import { inboundMistakes, infsMistakes, unlisted } from '#src/cli/flow-mistakes.js';
import { defaultMarket } from '#src/market/load.js';
import { Market } from '#src/market/market.js';
import { productionPlan } from '#src/services/infs/flows/production-plan.js';
import { productionPlanReport } from '#src/services/msgs/flows/production-plan.js';

t.test('a flow that compiles and would not work is named', async (t) => {
  const market = new Market(defaultMarket());
  const changed = (change) => infsMistakes({ ...productionPlan, ...change }, market);
  const withoutMba = [...productionPlan.offers(market)].map((it) => ({
    ...it,
    filters: { RegulationObject: it.id },
  }));
  t.strictSame(changed({}), []);
  t.strictSame(changed({ offers: () => [] }), ['PRP has no offer in the default market.']);
  t.strictSame(changed({ offers: () => withoutMba }), [
    'PRP takes MBA, but no offer has it among its filters.',
  ]);
  t.strictSame(changed({ columns: () => [{ element: 'Quantity' }] }), [
    'PRP has the column Quantity, which planned-resource.xsd lacks.',
  ]);
  t.strictSame(inboundMistakes({ ...productionPlanReport, recognisedBy: { Processtype: ['A17'] } }), [
    'PRPI is recognised by Processtype, which planned-resource.xsd lacks.',
  ]);
  t.strictSame(unlisted(['PRP', 'NEW'], [productionPlan]), ['NEW has no description in flows/index.ts.']);
});
