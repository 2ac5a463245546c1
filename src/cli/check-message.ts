import { decodeText } from '../input/decode.js';
import { InputError } from '../input/input-error.js';
import { GET_DATA, INFS_PATH } from '../services/infs/names.js';
import { informationService } from '../services/infs/service.js';
import { readStatusRequest } from '../services/infs/status-request.js';
import { credentialsOf } from '../market/logins.js';
import { messagingService } from '../services/msgs/service.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE, intake } from '../services/msgs/intake.js';
import { Exchange } from '../exchange/exchange.js';
import type { HttpService } from '../exchange/service.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { ENVELOPE, MEDIA_TYPE } from '../soap/namespaces.js';
import { envelopeAround, usernameTokenHeader } from '../soap/write.js';
import { decodeXml } from '../xml/decode.js';
import { XmlError } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { node } from '../xml/write.js';
import type { FileVerdict } from './check.js';

const opens = (name: string): RegExp => new RegExp(`<([\\w.-]+:)?${name}[\\s>/]`);

/** Gives a bare GetData the login of its sender. All that is added stays on its lines, so these still count. */
function envelopeFor(bytes: Buffer, { market }: Sandbox): Buffer {
  const xml = decodeXml(bytes);
  const { sender } = readStatusRequest(parseXml(xml));
  const party =
    market.byCode('parties', sender) ?? market.all('parties').find((it) => credentialsOf(market, it));
  const credentials = (party && credentialsOf(market, party)) ?? { username: '', password: '' };
  const [head, tail] = envelopeAround('1.2', [
    usernameTokenHeader(credentials),
    node('a:Action', GET_DATA),
    node('a:To', INFS_PATH),
  ]);
  return Buffer.from(head.replaceAll('\n', '') + xml.replace(/^<\?xml[^>]*>/, '') + tail);
}

/** How many lines of an upload come before its document's first. */
function linesBeforeDocument(text: string): number {
  const operation = text.search(opens('uploadRequest'));
  const start = /<!\[CDATA\[\s*|&lt;/.exec(text.slice(operation));
  return operation < 0 || !start
    ? 0
    : text.slice(0, operation + start.index + start[0].length).split('\n').length - 1;
}

async function post(
  service: HttpService,
  sandbox: Sandbox,
  body: Buffer,
  contentType: string,
): Promise<Exchange> {
  const exchange = new Exchange(sandbox, service.name);
  if (body.length > service.maxBytes) exchange.conclude('HTTP 413', service.tooLarge);
  else await service.handle(exchange, { body, contentType, headers: {} });
  return exchange;
}

const rootOf = (markup: string): string => /<(?:[\w.-]+:)?([\w.-]+)/.exec(markup)?.[1] ?? '';

/** Hands a file to the service that it is for. `markup` is its start. */
async function submit(bytes: Buffer, markup: string, sandbox: Sandbox): Promise<Exchange> {
  const root = rootOf(markup);
  const isForElhub = markup.includes('urn:no:elhub:') && !opens('uploadRequest').test(markup);
  if (
    /^(PollForData|AcknowledgePoll)/.test(root) ||
    (/^(Envelope|Acknowledgement)$/.test(root) && isForElhub)
  )
    return (await import('../services/elhub/check.js')).checkRequest(sandbox, bytes);
  if (root === 'GetData')
    return post(informationService, sandbox, envelopeFor(bytes, sandbox), MEDIA_TYPE['1.2']);
  if (root === 'Envelope' && opens('uploadRequest').test(markup)) {
    return post(
      messagingService,
      sandbox,
      bytes,
      MEDIA_TYPE[markup.includes(ENVELOPE['1.2']) ? '1.2' : '1.1'],
    );
  }
  if (root === 'Envelope') return post(informationService, sandbox, bytes, MEDIA_TYPE['1.2']);
  // A bare document is taken as mail would be: from whoever it names.
  const exchange = new Exchange(sandbox, 'msgs', 'mail');
  if (bytes.length > MAX_DOCUMENT_BYTES) exchange.conclude('Too large', TOO_LARGE);
  else await intake(exchange, { content: bytes });
  return exchange;
}

/** A transparency submission lists all its faults, as its acknowledgement does. */
async function checkSubmission(file: string, bytes: Buffer, sandbox: Sandbox): Promise<FileVerdict> {
  const { checkDocument } = await import('../services/transparency/service.js');
  const exchange = new Exchange(sandbox, 'transparency');
  const errors = await checkDocument(exchange, bytes);
  return {
    kind: `transparency ${exchange.facts.dataFlow}`,
    errors: errors.map((error) => ({ file, ...error })),
    findings: exchange.findings.map(({ line, message }) => ({ file, line, message })),
  };
}

export async function checkMessage(file: string, bytes: Buffer, sandbox: Sandbox): Promise<FileVerdict> {
  const start = bytes.subarray(0, 64 * 1024);
  const text = decodeText(start, ['utf-8']) ?? start.toString('latin1');
  const markup = text.replace(/<!--[^]*?-->/g, '');
  if (/^(ReserveBid|Balancing)_MarketDocument$/.test(rootOf(markup)))
    return checkSubmission(file, bytes, sandbox);
  const exchange = await submit(bytes, markup, sandbox).catch((error: unknown) => {
    throw error instanceof XmlError
      ? new InputError({ file, line: error.line, message: `InvalidXml: ${error.message}` })
      : error;
  });
  const { service, dataFlow, outcome, failed, explanation = '', line, lineIn, findings } = exchange.record();
  const offset = linesBeforeDocument(text);
  const isRejected = explanation.startsWith('Rejected');
  // The file's own line leads each message, so the document's is left out.
  const message = `${isRejected ? '' : `${outcome}: `}${explanation.replace(/^Line \d+: |, line \d+(?=:)|(?<=^Rejected\. )Line \d+: /, '')}`;
  return {
    kind: `${service} ${dataFlow}`,
    errors: failed ? [{ file, line: line && line + (lineIn === 'document' ? offset : 0), message }] : [],
    findings: findings.map((it) => ({ file, line: it.line && it.line + offset, message: it.message })),
  };
}
