import type rhea from 'rhea';

/** What goes on the wire. The cause goes into the journal. */
export const ERRORS = {
  denied: { condition: 'amqp:unauthorized-access', description: 'Not authorized' },
  failed: { condition: 'amqp:internal-error', description: 'The message could not be processed' },
  tooLarge: { condition: 'amqp:link:message-size-exceeded', description: 'The message is too large' },
  full: { condition: 'amqp:resource-limit-exceeded', description: 'Try again later' },
  noQueue: { condition: 'amqp:not-found', description: 'There is no such queue' },
  invalid: { condition: 'amqp:invalid-field', description: 'A field is not valid' },
  unsupported: { condition: 'amqp:not-implemented', description: 'This is not supported' },
  undecodable: { condition: 'amqp:decode-error', description: 'The message cannot be read' },
  noTransaction: { condition: 'amqp:transaction:unknown-id', description: 'There is no such transaction' },
  rolledBack: { condition: 'amqp:transaction:rollback', description: 'The transaction was rolled back' },
  timedOut: { condition: 'amqp:transaction:timeout', description: 'The transaction took too long' },
} satisfies Record<string, rhea.AmqpError>;

/** Why the broker turns something away: for the client, and for the journal. */
export interface BrokerRefusal {
  error: rhea.AmqpError;
  outcome: string;
  explanation: string;
}
