import fc from 'fast-check';
import t from 'tap';
import { describeWhen, differences } from '#src/scenario/match.js';
import { holds } from '../support/property.js';

const market = {
  get: (section, id) => (section === 'mbas' && id === 'FI' ? { code: '10YFI-1--------U' } : undefined),
};
const request = {
  service: 'infs',
  dataFlow: 'IM',
  user: 'brp1',
  sender: 'brp1',
  senderCode: 'CODE',
  documentId: 'plan-7',
  period: '2025-11-08T23:00Z/2025-11-09T23:00Z',
  attributes: { MBA: ['10YFI-1--------U'], Currency: ['EUR'] },
};
const fits = (when, changes) => differences(when, { ...request, ...changes }, market).length === 0;

t.test('each key of `when` must fit, and a list means any of them', async (t) => {
  for (const [when, expected] of [
    [{}, true],
    [{ dataFlow: ['REP', 'IM'], user: 'brp1' }, true],
    [{ dataFlow: 'IM', user: 'brp2' }, false],
    [{ dataFlow: 'I' }, false],
    [{ sender: 'brp1' }, true],
    [{ sender: 'CODE' }, true],
    [{ period: '2025-11-09' }, true],
    [{ period: '2025-11-08' }, false],
    [{ period: '2025-11-10' }, false],
    [{ period: '2025-11-09T22:45Z/2025-12-01T00:00Z' }, true],
    [{ attributes: { MBA: 'FI', Currency: ['NOK', 'EUR'] } }, true],
    [{ attributes: { MBA: 'SE1' } }, false],
    [{ attributes: { MGA: 'FI' } }, false],
  ])
    t.equal(fits(when), expected, JSON.stringify(when));
  t.equal(fits({ documentId: '*' }, { documentId: undefined }), false, 'a star needs a document');
});

t.test('what does not fit is named', async (t) => {
  t.strictSame(differences({ user: ['a', 'b'], role: 'A08', dataFlow: 'IM' }, request, market), [
    { field: 'user', expected: 'a or b', actual: 'brp1' },
    { field: 'role', expected: 'A08', actual: 'nothing' },
  ]);
  t.equal(describeWhen({ user: ['a', 'b'], attributes: { MBA: 'FI' } }), 'user a or b, MBA FI');
  t.equal(describeWhen(), 'any request');
});

t.test("a star in a document's id is the only wildcard", async (t) => {
  const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 5 });
  holds(t, 'as the same regex would have it', [textOf('a.**'), textOf('aab.')], (pattern, documentId) => {
    const regex = new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '.*')}$`);
    return fits({ documentId: pattern }, { documentId }) === regex.test(documentId);
  });
});
