import t from 'tap';
import { example, post } from './support/client.js';
import { matches } from './support/match.js';
import { NOW, control, start } from './support/mock.js';

const INFS = 'ACR CRE MPR BIT PXT PXF PXP_TSO MGX MGT REC RPM PRP IBA REP CIM PIM IM MIM ARE GENERIC'.split(
  ' ',
);
const INBOUND =
  'BITI PXTI PXFI EPFI SPTI SPCI PRPI ACRI CREI REPI RPMI RECI MGXI DERI MGRI PRUI CONI BTRI PXMI'.split(' ');

// An ordinary day, a minute to midnight, the eve and the morrow of a clock change, and the hourly years.
for (const now of [
  NOW,
  '2025-11-10T22:59:00Z',
  '2026-03-28T09:00:00Z',
  '2025-10-27T09:00:00Z',
  '2022-06-01T09:00:00Z',
]) {
  t.test(`every example is taken without a finding at ${now}`, async (t) => {
    const mock = await start(t, { now, strict: true });
    for (const flow of INFS) {
      const { status, explanation } = await post(mock.infsUrl, await example(mock, flow));
      t.strictSame([status, explanation], [200, null], flow);
    }
    for (const flow of [...INBOUND, ...INBOUND]) {
      const { resultCode, explanation } = await post(mock.msgsUrl, await example(mock, flow));
      t.strictSame([resultCode, explanation], ['MESSAGE_RECEIVED', null], flow);
    }
    const { entries } = await mock.journal({ service: 'msgs' });
    t.strictSame(
      entries.map(({ dataFlow, acknowledgement }) => `${dataFlow} ${acknowledgement}`),
      [...INBOUND, ...INBOUND].map((flow) => `${flow} accepted`),
    );
  });
}

t.test('?user= picks the sender', async (t) => {
  const mock = await start(t);
  for (const [flow, user, service] of [
    ['ACR', 'brp1', 'infs'],
    ['MIM', 'datahub', 'infs'],
    ['MGX', 'provider', 'infs'],
    ['BITI', 'tso-se', 'msgs'],
    ['RECI', 'dso2', 'msgs'],
    ['DERI', 'datahub', 'msgs'],
  ]) {
    await post(mock[`${service}Url`], await example(mock, flow, `?user=${user}`));
    matches(t, (await mock.journal({ limit: 1 })).entries, [{ dataFlow: flow, user, failed: false }]);
  }
  matches(t, await control(mock, 'GET', '/examples/IM?user=re1'), {
    status: 400,
    body: { error: /IM is for A08/ },
  });
  matches(t, await control(mock, 'GET', '/examples/IM?user=brp9'), {
    status: 400,
    body: { problems: [{ field: 'user' }] },
  });
  matches(t, await control(mock, 'GET', '/examples/BITY'), {
    status: 404,
    body: { error: /Did you mean BIT/ },
  });
});
