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
const parser = new XMLParser({ removeNSPrefix: true, parseTagValue: false, processEntities: false });

function readReply(text: string): { resultCode?: string; fault?: string } {
  const textAt = (data: unknown, ...path: string[]): string | undefined => {
    const value = valueAtPath(data, ['Envelope', 'Body', ...path]);
    return typeof value === 'string' ? value : undefined;
  };
  try {
    const data: unknown = parser.parse(text);
    return {
      resultCode: textAt(data, 'uploadResponse', 'result_code'),
      fault: textAt(data, 'Fault', 'faultstring') ?? textAt(data, 'Fault', 'Reason', 'Text'),
    };
  } catch {
    return {};
  }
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

  const { resultCode, fault } = readReply(text);
  const { statusCode = 0 } = response;
  if (statusCode >= 300 || fault) throw new Error(`HTTP ${statusCode}${fault ? `: ${fault}` : ''}`);
  if (!TAKEN.includes(resultCode)) throw new Error(`The party answered ${resultCode}.`);
};
