// What a user writes. It has to compile under strict, with no type package beside esett-mock.
import { InputError, startMock } from 'esett-mock';
import type { JournalEntry, Scenario, Verdict } from 'esett-mock';

const scenario: Scenario = {
  clock: { now: '2025-11-10T09:00:00Z', frozen: true },
  rules: [{ when: { service: 'infs' }, times: 1, respond: { fault: 'TechnicalIssue' } }],
  expect: [{ when: { dataFlow: 'IM' }, count: 1 }],
};
const mock = await startMock({ market: { extends: 'default' } });
const box = await mock.sandbox(scenario);
const headers = { 'content-type': 'application/soap+xml' };
await fetch(box.infsUrl, { method: 'POST', headers, body: await box.example('IM') });
const entries: JournalEntry[] = (await box.journal()).entries;
const verdict: Verdict = await box.verify();
await mock.close();

// These prove that the types are more than `any`.
// @ts-expect-error A connection cannot do that.
void ({ rules: [{ respond: { connection: 'explode' } }] } satisfies Scenario);
// @ts-expect-error A port is a number.
const error: unknown = await startMock({ port: '0' }).catch((error: unknown) => error);

console.log(entries[0].outcome, verdict.passed, error instanceof InputError);
