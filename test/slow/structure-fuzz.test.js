import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { INFS_FLOWS } from '../../build/services/infs/index.js';
import { INBOUND_FLOWS } from '../../build/services/msgs/index.js';
import { TRANSPARENCY_FLOWS } from '../../build/services/transparency/index.js';
import { ELHUB_FLOWS, ELHUB_PATH } from '../../build/services/elhub/index.js';
import { parseXml } from '../../build/xml/parse.js';
import { interchange, loadshares, message, profile } from '../channels/interchange.js';
import { lastEntry, mailOf, smtpTo, startWith } from '../channels/support.js';
import { submit } from '../neighbours/transparency-client.js';
import { escape, example, exampleDocument, post, upload } from '../support/client.js';
import { folder, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

// FUZZ_SEED and FUZZ_RUNS make a longer hunt. The runs are for each service, and shared among its flows.
const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const options = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  endOnFailure: true,
};

const clone = (element) => ({ ...element, children: element.children.map(clone) });
const named = (name, namespace, children = []) => ({ name, namespace, attributes: {}, children, text: '' });
const unknown = ({ namespace }, ...children) => named('Note', namespace, children);

/** Each gives what stands in place of an element. `other` is a copy of one from elsewhere in the document. */
const CHANGES = {
  remove: () => [],
  repeat: (it) => [it, clone(it)],
  empty: (it) => [named(it.name, it.namespace)],
  unwrap: (it) => it.children,
  reverse: (it) => [{ ...it, children: it.children.toReversed() }],
  rotate: (it) => [{ ...it, children: [...it.children.slice(1), ...it.children.slice(0, 1)] }],
  nestInItself: (it) => [{ ...it, children: [clone(it), ...it.children] }],
  nestInUnknown: (it) => [unknown(it, it)],
  nestOther: (it, other) => [{ ...it, children: [...it.children, other] }],
  insertOther: (it, other) => [other, it],
  insertUnknown: (it, other) => [unknown(it, unknown(it), unknown(it, other, unknown(it))), it],
  replace: (_, other) => [other],
  leaveNamespace: (it) => [{ ...it, namespace: '' }],
};
const changes = fc.noBias(
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat(), fc.nat()), {
    minLength: 1,
    maxLength: 3,
  }),
);

/** The first two of each name under a parent, so that a hundred points do not crowd out the header. */
function placesIn(parent) {
  const counts = {};
  return parent.children.flatMap((element, index) =>
    (counts[element.name] = (counts[element.name] ?? 0) + 1) > 2
      ? []
      : [{ parent, index, element }, ...placesIn(element)],
  );
}

function change(root, steps) {
  for (const [kind, where, which] of steps) {
    const places = placesIn(root);
    if (places.length === 0) break;
    const { parent, index, element } = places[where % places.length];
    const other = clone(places[which % places.length].element);
    parent.children = parent.children.toSpliced(index, 1, ...CHANGES[kind](element, other));
  }
  return root;
}

function write({ name, namespace, attributes, children, text }) {
  const written = Object.entries(attributes).map(([key, value], index) => {
    const [, uri, local] = /^\{(.*)\}(.*)/.exec(key) ?? [];
    return `${uri ? ` xmlns:a${index}="${uri}" a${index}:${local}` : ` ${key}`}="${escape(value)}"`;
  });
  return `<${name} xmlns="${namespace}"${written.join('')}>${escape(text)}${children.map(write).join('\n')}</${name}>`;
}

const changed = (xml, steps) => write(change(clone(parseXml(xml)), steps));

const failuresOf = async (mock) => (await mock.journal()).entries.filter(({ mockFailure }) => mockFailure);

/** Sends each flow changed, and then an ordinary request. `send` gives what it sent. */
async function fuzz(t, mock, flows, send, ordinary) {
  const outcomes = new Set();
  t.ok(flows.length > 0);
  for (const [index, flow] of flows.entries()) {
    const property = fc.asyncProperty(changes, async (steps) => {
      const sent = await send(flow, steps);
      const { failed, mockFailure, explanation = '', outcome } = await lastEntry(mock);
      outcomes.add(failed);
      if (mockFailure || /undefined|\[object|NaN/.test(explanation) || (failed && !explanation))
        throw new Error(`${outcome}: ${mockFailure?.stack ?? explanation}\n${sent.slice(0, 3000)}`);
      await ordinary();
    });
    const { failed, counterexample, errorInstance } = await fc.check(property, {
      ...options,
      numRuns: Math.ceil(RUNS / flows.length),
      seed: options.seed * 100 + index,
    });
    t.notOk(failed, flow, { counterexample, cause: errorInstance?.message });
  }
  t.strictSame([...outcomes].sort(), [false, true], 'some were taken, and some refused');
  t.strictSame(await failuresOf(mock), []);
}

const mock = await start(t, { gates: false, scenario: { limits: { valuesPerMinute: 1e9 } } });
// Accepted changes alter the market, so the ordinary requests go to another mock, which shares this one's libxml2.
const bystander = await start(t, { scenario: { limits: { valuesPerMinute: 1e9 } } });
const question = await example(bystander, 'IM');

async function ordinaryRequests() {
  deepStrictEqual((await upload(bystander, 'brp1', biti())).reasons, ['A01']);
  deepStrictEqual((await post(bystander.infsUrl, question)).status, 200);
}

function fuzzXml(name, flows, sample, send) {
  t.test(name, async (t) => {
    const sendChanged = async (flow, steps) => {
      const xml = changed(await sample(flow), steps);
      await send(xml, flow);
      return xml;
    };
    await fuzz(t, mock, flows, sendChanged, ordinaryRequests);
  });
}

const envelopeOf = (flow) => example(mock, flow);

fuzzXml('requests for data', INFS_FLOWS, envelopeOf, (xml) => post(mock.infsUrl, xml));
fuzzXml('upload envelopes', ['BITI', 'RECI', 'PRUI'], envelopeOf, (xml) => post(mock.msgsUrl, xml));
fuzzXml(
  'uploaded documents',
  INBOUND_FLOWS,
  (flow) => exampleDocument(mock, flow),
  async (xml, flow) => {
    const envelope = (await envelopeOf(flow)).replace(/(?<=<!\[CDATA\[)[^]*(?=\]\]>)/, () => xml);
    await post(mock.msgsUrl, envelope);
  },
);
fuzzXml(
  'transparency documents',
  TRANSPARENCY_FLOWS,
  (flow) => example(mock, flow, '?user=tso-fi'),
  (xml) => submit(mock, xml),
);

t.test('whatever was accepted can be settled', async (t) => {
  await mock.clock.advance('P20D');
  for (const flow of INFS_FLOWS) await post(mock.infsUrl, await envelopeOf(flow));
  t.strictSame(await failuresOf(mock), []);
});

const callElhub = (xml) => post(mock.url + ELHUB_PATH, xml, { 'content-type': 'text/xml' });
fuzzXml(
  'requests to Elhub',
  ELHUB_FLOWS,
  async (flow) => {
    const afterPoll = async () => callElhub(await envelopeOf('PollForData')).then(() => envelopeOf(flow));
    // Once all data has been acknowledged, there is no example until a reset.
    return afterPoll().catch(() => mock.reset().then(afterPoll));
  },
  callElhub,
);

t.test('EDIFACT interchanges', async (t) => {
  const mock = await startWith(t, { smtpPort: 0, stateDir: folder(t) });
  const smtp = await smtpTo(t, mock.smtpUrl);
  const bodies = { LPRI: profile(), FLSI: loadshares(), PLSI: loadshares({ preliminary: true }) };
  let count = 0;
  const mail = (text) =>
    smtp.send(mailOf([{ content: Buffer.from(text, 'latin1'), type: 'application/EDIFACT' }]));
  const messageOf = (body) => message(body, { id: `DOC${++count}` });
  const asElement = (segment) => {
    const [tag, ...elements] = segment.split(/(?<!\?)\+/);
    return named(
      tag,
      '',
      elements.map((text) => named(text, '')),
    );
  };
  const asSegment = ({ name, children }) => [name, ...children.map((it) => it.name)].join('+');

  // A segment is an element and its data elements are its children. The count is put right, to get further.
  async function send(flow, steps) {
    const root = named('', '', messageOf(bodies[flow]).slice(0, -1).map(asElement));
    const segments = change(root, steps).children.map(asSegment);
    const text = interchange([[...segments, `UNT+${segments.length + 1}+1`]]).replaceAll('REF1', `R${count}`);
    await mail(text);
    return text;
  }
  async function ordinary() {
    await mail(interchange([messageOf(profile())]).replaceAll('REF1', `R${count}`));
    deepStrictEqual((await lastEntry(mock)).acknowledgement, 'accepted');
  }
  await fuzz(t, mock, Object.keys(bodies), send, ordinary);
});
