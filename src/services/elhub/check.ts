import { Exchange } from '../../exchange/exchange.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { identify, refuseIfStrict, review } from './admit.js';
import { faultOf } from './fault.js';
import { readRequest } from './request.js';

/** All of the service's checks but those that need an earlier poll, which a file does not have. */
export function checkRequest(sandbox: Sandbox, bytes: Buffer): Exchange {
  const exchange = new Exchange(sandbox, 'elhub');
  try {
    const request = readRequest(exchange, bytes, undefined, true);
    identify(exchange, request);
    review(exchange, request);
    refuseIfStrict(exchange);
  } catch (error) {
    const { name, message, line } = faultOf(error);
    exchange.conclude(name, message, line);
  }
  return exchange;
}
