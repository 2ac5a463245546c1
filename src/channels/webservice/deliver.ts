import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { XMLParser } from 'fast-xml-parser';
import { valueAtPath } from '../../input/source.js';
import { contentTypeOf } from '../../soap/write.js';
import type { Transport } from '../transport.js';
import { UPLOAD_ACTION, writeUploadRequest } from '../../services/msgs/upload-request.js';

const MAX_REPLY_BYTES = 64 * 1024;

/** A party that already has the message has been delivered to. */
const TAKEN = [undefined, 'MESSAGE_RECEIVED', 'NOT_UNIQUE_MESSAGE'];

// A party's server may answer in any namespace, so the reply is read by its local names alone.
const parser = new XMLParser({ removeNSPrefix: true, parseTagValue: false, htmlEntities: true });

function readReply(text: string): { isSoap?: boolean; resultCode?: string; fault?: string } {
  const textAt = (data: unknown, ...path: string[]): string | undefined => {
    const value = valueAtPath(data, ['Envelope', 'Body', ...path]);
    return typeof value === 'string' ? value : undefined;
  };
  // SOAP allows no DOCTYPE, and so no entities but XML's own.
  if (text.includes('<!DOCTYPE')) return {};
  try {
    const data: unknown = parser.parse(text);
    const hasFault = valueAtPath(data, ['Envelope', 'Body', 'Fault']) !== undefined;
    return {
      isSoap: valueAtPath(data, ['Envelope']) !== undefined,
      resultCode: textAt(data, 'uploadResponse', 'result_code'),
      fault: hasFault
        ? textAt(data, 'Fault', 'faultstring') || textAt(data, 'Fault', 'Reason', 'Text') || 'a SOAP fault'
        : undefined,
    };
  } catch {
    return {};
  }
}

/** The type alone does not tell, since many frameworks send an empty answer, or a bare "OK", as HTML. */
const isWebPage = (text: string, contentType = ''): boolean =>
  /<(!doctype\s+)?html[\s>]/i.test(text) || (/html/i.test(contentType) && /<[a-z!]/i.test(text));

function adviceOn({ statusCode = 0, headers }: http.IncomingMessage): string {
  if (statusCode === 401 && headers['www-authenticate'])
    return '. The server asks for an HTTP login, and eSett logs in by WS-Security alone.';
  return statusCode < 400 && headers.location ? '. A redirect is not followed.' : '';
}

/** Calls the party's `uploadRequest`. A redirect is not followed: only the configured address is contacted. */
export const deliver: Transport = async ({ content }, { channels }, signal) => {
  const outgoing = channels?.webservice?.outgoing;
  if (!outgoing) throw new Error('The party no longer has an outgoing web service.');
  const body = writeUploadRequest('1.2', outgoing, content);
  const headers = {
    'content-type': `${contentTypeOf('1.2')}; action="${UPLOAD_ACTION}"`,
    'content-length': Buffer.byteLength(body),
  };
  const url = new URL(outgoing.url);
  const request = (url.protocol === 'https:' ? https : http).request(url, {
    method: 'POST',
    headers,
    signal,
    agent: false,
  });
  // After the response has begun, its stream reports any failure.
  request.on('error', () => undefined).end(body);
  const [response] = (await once(request, 'response')) as [http.IncomingMessage];
  let text = '';
  for await (const piece of response.setEncoding('utf8'))
    if ((text += String(piece)).length > MAX_REPLY_BYTES) break;

  const { isSoap, resultCode, fault } = readReply(text);
  const { statusCode = 0 } = response;
  if (statusCode >= 300 || fault)
    throw new Error(`HTTP ${statusCode}${fault ? `: ${fault}` : adviceOn(response)}`);
  if (!isSoap && isWebPage(text, response.headers['content-type']))
    throw new Error(
      `HTTP ${statusCode} with a web page in place of an uploadResponse. Check the URL, and that no login page stands before it.`,
    );
  if (!TAKEN.includes(resultCode)) throw new Error(`The party answered ${resultCode}.`);
};
