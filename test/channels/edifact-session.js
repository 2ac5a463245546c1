import { control, folder } from '../support/mock.js';
import { segmentsOf } from './interchange.js';
import { lastEntry, mailOf, smtpTo, startWith } from './support.js';

/** Gives `open`, which starts a mock and a mail session with it. The mocks share one certificate, which is slow to make. */
export function edifactSessions(t) {
  const stateDir = folder(t);
  return (t, options) => open(t, { stateDir, ...options });
}

async function open(t, options) {
  const mock = await startWith(t, { smtpPort: 0, ...options });
  const smtp = await smtpTo(t, mock.smtpUrl);
  const series = async (query = '') => (await control(mock, 'GET', `/edifact/series${query}`)).body;

  /** `verdict` sums the answers up, such as `CONTRL 1, APERAK 313 41`. */
  async function send(text, { party = 'dso2', type = 'application/EDIFACT' } = {}) {
    await smtp.send(
      mailOf([{ content: typeof text === 'string' ? Buffer.from(text, 'latin1') : text, type }]),
    );
    const entry = await lastEntry(mock);
    const answers = await mock.mailbox(party, { inReplyTo: entry.messageId ?? 'none' });
    const codes = /(?<=^UCI.*\+)\d$|(?<=^BGM\+)31\d|(?<=^ERC\+)\d+|(?<=^STS\+E01::260\+41\+)\w+/;
    const verdict = answers
      .map(({ dataFlow, content }) =>
        [dataFlow, ...segmentsOf(content).flatMap((it) => codes.exec(it) ?? [])].join(' '),
      )
      .join(', ');
    return { entry, answers, verdict };
  }
  return { mock, send, series };
}
