import { randomUUID } from 'node:crypto';
import { InputError } from '../../input/input-error.js';
import { RETAILER } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import { exampleSenders } from '../../exchange/example-senders.js';
import type { Example } from '../../exchange/service.js';
import { ELHUB_PATH } from './index.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { contentTypeOf, writeEnvelope } from '../../soap/write.js';
import { node } from '../../xml/write.js';
import { writeXml } from '../../xml/write-document.js';
import type { XmlNode } from '../../xml/write.js';
import { codeIn } from '../../market/code-in.js';
import { DataSets } from './data-sets.js';
import { ACCEPTED, ACKNOWLEDGE, ELHUB_GLN, POLL, SERVICE_NAMESPACE } from './names.js';
import { headingNodes, listed, namespacesOf } from './parts.js';
import { accountsOf } from './reconcile.js';

/** Acknowledges the data set that a poll gets now. */
async function responseEvent(sandbox: Sandbox, supplier: Party): Promise<XmlNode> {
  const dataSet = await sandbox.part(DataSets).offer(supplier);
  if (!dataSet)
    throw new InputError(
      `${supplier.id} has nothing to acknowledge. Move the clock past the end of the month`,
    );
  return node('rsm:PayloadResponseEvent', [
    listed('StatusType', ACCEPTED, '6'),
    node('OriginalBusinessDocumentReference', dataSet.id),
  ]);
}

/** A request with a fresh id, from the first Norwegian balance supplier. */
export async function elhubExample(sandbox: Sandbox, code: string, user?: string): Promise<Example> {
  const operation = code === POLL.dataFlow ? POLL : ACKNOWLEDGE;
  for (const { party, credentials } of exampleSenders(sandbox.market, { code, roles: [RETAILER] }, user)) {
    const gln = codeIn(party, 'A10');
    if (!gln || accountsOf(sandbox.market, party).length === 0) continue;
    const heading = headingNodes({
      id: randomUUID(),
      documentType: operation.documentTypes[0],
      created: sandbox.clock.now(),
      sender: gln.code,
      recipient: ELHUB_GLN,
      process: operation.processes[0],
    });
    const payload = operation === POLL ? node('rsm:Payload') : await responseEvent(sandbox, party);
    const document = node(
      `rsm:${operation.document}`,
      [...heading, payload],
      namespacesOf(operation.namespace),
    );
    return {
      envelope: writeEnvelope('1.1', [], node(operation.request, [document], { xmlns: SERVICE_NAMESPACE })),
      get document() {
        return writeXml(document);
      },
      contentType: contentTypeOf('1.1'),
      path: ELHUB_PATH,
      user: credentials.username,
    };
  }
  throw new InputError({
    field: 'user',
    message: `${code} is for a retailer with a GLN and a Norwegian MGA, such as re1`,
  });
}
