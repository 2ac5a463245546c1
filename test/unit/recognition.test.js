import fc from 'fast-check';
import t from 'tap';
import { INBOUND } from '#src/services/msgs/flows/index.js';
import { flowsFitting, withoutOverlap } from '#src/services/msgs/recognition.js';
import { holds } from '../support/property.js';

const blockOf = (texts) => ({
  values: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, { text }])),
});
const documentOf = (header, series = {}) => ({ header: blockOf(header), series: [blockOf(series)] });
const flow = (code) => INBOUND.find((it) => it.code === code);

t.test('a new flow that overlaps another is refused', async (t) => {
  t.equal(withoutOverlap(INBOUND).length, 19);
  const added = (like, change) => () =>
    withoutOverlap([...INBOUND, { ...flow(like), code: 'NEWI', ...change }]);
  t.throws(added('BITI', { recognisedBy: { DocumentType: ['A01'] } }), /both BITI and NEWI/);
  t.throws(
    added('BITI', { recognisedBy: { DocumentType: ['A01'], ProcessType: ['A17', 'A19'] } }),
    /both PXTI and NEWI/,
  );
  t.throws(
    added('MGRI', { recognisedBySeries: { element: 'BusinessType', code: 'A01', isPresent: true } }),
    /both CONI and NEWI/,
  );
  t.doesNotThrow(added('BITI', { recognisedBy: { DocumentType: ['A01'], ProcessType: ['A17'] } }));
});

t.test('two flows are refused exactly if some document fits both', async (t) => {
  const format = { root: 'Document', namespace: 'urn:test' };
  const CODES = ['a', 'b', 'c'];
  const codes = fc.subarray(CODES, { minLength: 1 });
  const anyFlow = fc.record(
    {
      formats: fc.constant([format]),
      recognisedBy: fc.record({ Type: codes, Process: codes }, { requiredKeys: [] }),
      recognisedBySeries: fc.record({
        element: fc.constant('Kind'),
        code: fc.constantFrom('a', 'b'),
        isPresent: fc.boolean(),
      }),
    },
    { requiredKeys: ['formats', 'recognisedBy'] },
  );
  const documents = CODES.flatMap((Type) =>
    CODES.flatMap((Process) => CODES.map((Kind) => documentOf({ Type, Process }, { Kind }))),
  );
  holds(t, 'for any two', [anyFlow, anyFlow], (...flows) => {
    const isAmbiguous = documents.some((document) => flowsFitting(flows, format, document).length > 1);
    try {
      withoutOverlap(flows);
      return !isAmbiguous;
    } catch {
      return isAmbiguous;
    }
  });
});

t.test('the order of the flows decides nothing', async (t) => {
  for (const [code, header, series] of [
    ['MGRI', { DocumentType: 'Z12' }, { BusinessType: 'B29' }],
    ['CONI', { DocumentType: 'Z12' }, { BusinessType: 'A04' }],
    ['BITI', { DocumentType: 'A01', ProcessType: 'A59' }],
    ['PXTI', { DocumentType: 'A01', ProcessType: 'A19' }],
  ])
    for (const flows of [INBOUND, INBOUND.toReversed()])
      t.strictSame(
        flowsFitting(flows, flow(code).formats[0], documentOf(header, series)).map((it) => it.code),
        [code],
      );
});
