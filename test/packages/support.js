import { days } from '../infs/support/time.js';

/** 13:00 CET on the day at which the tests' clock starts, and the 14 days before it. */
export const DUE = '2025-11-10T12:00:00Z';
export const FORTNIGHT = days('2025-10-27', 14);

export const subscribing = (byParty, more = {}) => ({
  market: {
    parties: Object.fromEntries(Object.entries(byParty).map(([id, packages]) => [id, { packages, ...more }])),
  },
});

export const filesOf = async (mock, party, query) =>
  (await mock.mailbox(party, query)).filter((message) => message.package);

export const timesOf = async (mock, party) => (await filesOf(mock, party)).map(({ time }) => time);

/** A file as INFS would give it to a request with the id `test-1`. */
export const asAnswer = ({ id, content }) => content.replace(id, 'test-1').trimEnd();
