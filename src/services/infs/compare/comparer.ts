import type { Comparer, Comparison, SavedMessage } from '../../../comparison/comparer.js';
import { closest } from '../../../comparison/differences.js';
import type { Model } from '../../../comparison/differences.js';
import type { FidelityRow } from '../../../comparison/rows.js';
import { Shape } from '../../../comparison/shape.js';
import { contentOf, httpDifferences, treeOf, treeOfReply } from '../../../comparison/soap.js';
import { showName } from '../../../comparison/values.js';
import { gatewayAnswer } from '../../../comparison/verdict.js';
import { NO_QUIRKS } from '../../../documents/quirks.js';
import type { Reply } from '../../../exchange/service.js';
import { OK } from '../../../journal/entry.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { ENVELOPE } from '../../../soap/namespaces.js';
import { readSavedBody } from '../../../soap/saved-body.js';
import type { XmlElement } from '../../../xml/element.js';
import { parseXml } from '../../../xml/parse.js';
import { rootNameIn, withoutComments } from '../../../xml/root-name.js';
import { openingTag } from '../../descriptor.js';
import { faultOf } from '../faults.js';
import type { InfsFlow } from '../flow.js';
import { FLOWS, flowNamed } from '../flows/index.js';
import { INFS, INFS_FAULTS } from '../index.js';
import { documentReply, faultReply } from '../reply.js';
import { compareDocument } from './document.js';
import { compareRequest, judgeRecorded } from './request.js';

interface ReplyModel extends Model {
  reply: Reply;
}

/** With and without a RelatesTo, unless a recorded request settles it. */
function replyModel(
  kind: string,
  write: (relatesTo: string | undefined) => Reply,
  row: FidelityRow,
  { request }: SavedMessage,
  root: XmlElement,
): ReplyModel {
  const ids =
    request?.text === undefined
      ? ['id', undefined]
      : [openingTag('MessageID').test(request.text) ? 'id' : undefined];
  const samples = ids.map((id) => {
    const tree = treeOfReply(write(id));
    return root.name === 'Envelope' ? tree : (contentOf(tree) as XmlElement);
  });
  return { kind, shape: Shape.of(samples), reply: write(undefined), rowOf: () => row };
}

function compareFault(message: SavedMessage, root: XmlElement, name: string): Comparison {
  const names = INFS.faults.some((it) => it === name) ? [name] : INFS.faults;
  const models = names.map((outcome) => {
    const fault = faultOf({ outcome, explanation: '' });
    const row = INFS_FAULTS.some((it) => it === outcome) ? 'infs-fault-xml' : 'infs-wcf-faults';
    return replyModel(outcome, (relatesTo) => faultReply(fault, relatesTo), row, message, root);
  });
  const { model, differences } = closest(models, root);
  if (names.length > 1)
    differences.unshift({
      place: 'Fault',
      message: `eSett has the fault ${showName(name)}. The mock has none of that name.`,
      row: 'infs-fault-names',
    });
  differences.push(...httpDifferences(message, model.reply, 'infs-wcf-faults'));
  return { kind: `fault ${showName(name)}`, differences };
}

function documentIn(element: XmlElement): string | undefined {
  const text = element.text.trim().replace(/^\uFEFF/, '');
  return text.startsWith('<') ? text : element.children.map(documentIn).find(Boolean);
}

function compareResponse(
  message: SavedMessage,
  root: XmlElement,
  sandbox: Sandbox,
  flow?: InfsFlow,
): Comparison {
  const write = (relatesTo?: string): Reply => documentReply(['document'], relatesTo, NO_QUIRKS);
  const { model, differences } = closest([replyModel('response', write, 'infs-soap', message, root)], root);
  const xml = documentIn(contentOf(root) ?? root);
  const inner = xml === undefined ? undefined : compareDocument(xml, sandbox, false, flow);
  if (!inner && differences.length === 0)
    differences.push({
      place: 'Content',
      message: "eSett's holds no XML. The mock's always does.",
      row: 'infs-soap',
    });
  differences.push(...httpDifferences(message, model.reply, 'infs-soap'), ...(inner?.differences ?? []));
  return { kind: inner?.kind ?? model.kind, differences };
}

const isWrapped = (root: string): boolean => /^(Envelope|Fault|GetDataResponse)$/.test(root);

async function compare(message: SavedMessage, sandbox: Sandbox): Promise<Comparison> {
  const { text, status, request } = message;
  const isSoap = isWrapped(rootNameIn(withoutComments(text.slice(0, 4096))));
  if (!isSoap && status === undefined) return compareDocument(text, sandbox, true);
  const gateway = isSoap ? undefined : gatewayAnswer(status);
  if (gateway) return gateway;

  const entry = request?.text === undefined ? undefined : await judgeRecorded(request, sandbox);
  const root = isSoap ? treeOf(text) : undefined;
  const fault =
    root && contentOf(root)?.name === 'Fault' ? readSavedBody(text, parseXml(text)).fault : undefined;
  const { kind, differences } = !root
    ? { kind: `HTTP ${status}`, differences: [] }
    : fault
      ? compareFault(message, root, fault.name)
      : compareResponse(message, root, sandbox, flowNamed(entry?.dataFlow ?? ''));
  const judged = entry && compareRequest(entry, fault?.name ?? (root ? OK : kind), fault?.reason ?? '');
  return { kind, verdict: judged?.verdict, differences: [...differences, ...(judged?.differences ?? [])] };
}

export const comparer: Comparer = {
  recognises(text) {
    const start = withoutComments(text.slice(0, 16_384));
    const root = rootNameIn(start);
    if (!isWrapped(root)) return FLOWS.some(({ format }) => format.root === root);
    if (!openingTag('Fault').test(start)) return /GetData/.test(start);
    // A fault of SOAP itself could be either service's. Only the Messaging Service answers in SOAP 1.1, or with no Action.
    const isOfUpload = /messaging|FailedAuthentication/i.test(start) || start.includes(ENVELOPE['1.1']);
    const isUnaddressed =
      root === 'Envelope' && !openingTag('Action').test(start) && start.includes('MustUnderstand');
    return start.includes('information-service') || !(isOfUpload || isUnaddressed);
  },
  compare,
};
