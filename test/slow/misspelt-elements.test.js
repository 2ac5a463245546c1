import t from 'tap';
import { INBOUND_FLOWS } from '../../build/services/msgs/index.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { exampleDocument, upload } from '../support/client.js';
import { start } from '../support/mock.js';

const mock = await start(t);

/** Misspells each element in turn. If the document is taken all the same, a finding must name the slip. */
async function namesEverySlip(t, xml, send) {
  const names = new Set([...xml.matchAll(/<(?:\w+:)?([\w.]+)[\s/>]/g)].map(([, name]) => name));
  const unnamed = [];
  for (const name of names) {
    await mock.reset();
    const wrong = `${name}x`;
    const tags = new RegExp(`(?<=</?(?:\\w+:)?)${name}(?=[\\s/>])`, 'g');
    const { explanation, findings } = await send(xml.replace(tags, wrong));
    if (!(explanation ?? findings)?.includes(wrong)) unnamed.push(`${wrong}: ${explanation}`);
  }
  t.ok(names.size > 10);
  t.strictSame(unnamed, []);
}

for (const flow of INBOUND_FLOWS) {
  t.test(`whichever element of ${flow} is misspelt, it is named`, async (t) => {
    const user = /Username>([^<]+)/.exec(await mock.example(flow))[1];
    await namesEverySlip(t, await exampleDocument(mock, flow), (xml) => upload(mock, user, xml));
  });
}

for (const article of 'ABEFHI') {
  t.test(`whichever element of GLEB-${article} is misspelt, it is named`, (t) =>
    namesEverySlip(t, documentOf(article), (xml) => submit(mock, xml)),
  );
}
