import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';

/** Unlike fetch, this sends any Host header and any path, and takes a CA. */
export async function request(url, { body, ...options } = {}) {
  const { request } = url.startsWith('https:') ? https : http;
  const [response] = await once(request(url, { agent: false, ...options }).end(body), 'response');
  const certificate = response.socket.getPeerX509Certificate?.();
  return { status: response.statusCode, headers: response.headers, certificate, text: await text(response) };
}
