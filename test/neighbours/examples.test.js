import t from 'tap';
import { containing, matches } from '../support/match.js';
import { NOW, folder, start } from '../support/mock.js';
import { call, drain, poll } from './elhub-client.js';
import { documentOf, submit } from './transparency-client.js';
import { warmCli } from '../support/warm-cli.js';

const ARTICLES = [...'ABEFHI'].map((letter) => `GLEB-${letter}`);

// An ordinary day, and the morrow of each clock change.
for (const now of [NOW, '2025-10-26T23:00:00Z', '2026-03-30T09:07:00Z']) {
  t.test(`every example is taken without a finding at ${now}`, async (t) => {
    const mock = await start(t, { now, strict: true });
    for (const user of ['tso-dk', 'tso-fi', 'tso-no', 'tso-se']) {
      for (const flow of ARTICLES) await submit(mock, await mock.example(flow, { user }), { user });
      const { entries } = await mock.journal({ user });
      t.strictSame(
        entries.map((it) => `${it.dataFlow} ${it.acknowledgement}`),
        ARTICLES.map((it) => `${it} accepted`),
        user,
      );
    }
    const { id } = await call(mock, await mock.example('PollForData'));
    matches(t, await call(mock, await mock.example('AcknowledgePoll')), { status: 200, findings: null });
    t.strictSame([typeof id, (await poll(mock)).id === id], ['string', false]);
  });
}

t.test('an example that cannot be made says why', async (t) => {
  const mock = await start(t);
  await t.rejects(mock.example('GLEB-A', { user: 'brp1' }), /GLEB-A is for A04/);
  await t.rejects(mock.example('PollForData', { user: 're2' }), /a GLN and a Norwegian MGA/);
  await drain(mock);
  await t.rejects(mock.example('AcknowledgePoll'), /nothing to acknowledge/);
});

t.test('check passes each example, and places each error', async (t) => {
  const mock = await start(t);
  const files = {};
  for (const flow of [...ARTICLES, 'PollForData', 'AcknowledgePoll']) {
    for (const format of ['envelope', 'document'])
      files[`${flow}.${format}.xml`] = await mock.example(flow, { format });
  }
  const bids = documentOf('B', { series: { blockBid: 'A01' }, period: { resolution: 'PT5M' } });
  const poll = files['PollForData.document.xml'].replace('>23<', '>27<');
  const cwd = folder(t, { ...files, 'bids.xml': bids, 'poll.xml': poll });
  const passed = await warmCli(['check', '--strict', ...Object.keys(files)], { cwd });
  const kindOf = (name) => `${name.startsWith('GLEB') ? 'transparency' : 'elhub'} ${name.split('.')[0]}`;
  t.strictSame(
    [passed.code, passed.stdout],
    [
      0,
      Object.keys(files)
        .map((name) => `${name}: ok (${kindOf(name)})\n`)
        .join(''),
    ],
  );

  const lineOf = (xml, text) => xml.split('\n').findIndex((line) => line.includes(text)) + 1;
  const { code, stdout } = await warmCli(['check', 'bids.xml', 'poll.xml'], { cwd });
  t.equal(code, 1);
  matches(
    t,
    stdout.trimEnd().split('\n'),
    [
      `bids.xml:${lineOf(bids, 'blockBid')}: blockBid is not used`,
      `bids.xml:${lineOf(bids, '<Period>')}: resolution is "PT5M"`,
      `poll.xml:${lineOf(poll, '>27<')}: ElhubSOAPFault: EnergyIndustryClassification is "27"`,
    ].map(containing),
  );
});
