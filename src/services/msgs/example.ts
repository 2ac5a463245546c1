import { writeText } from '../../documents/model.js';
import { InputError } from '../../input/input-error.js';
import { ESETT, ISR } from '../../codes/codes.js';
import { exampleSenders } from '../../exchange/example-senders.js';
import type { Example } from '../../exchange/service.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { contentTypeOf } from '../../soap/write.js';
import { formatSeconds } from '../../time/iso.js';
import { MSGS_PATH } from './index.js';
import { writeUploadRequest } from './upload-request.js';
import { ExampleBuilder } from './example-builder.js';
import { edifactExample } from './edifact/example.js';
import { inboundFlow } from './flows/index.js';
import { newDocumentId } from './outbound/send.js';

/** An upload with a fresh id and an open gate, from the first party that has something to report. */
export function inboundExample(sandbox: Sandbox, code: string, user?: string): Example {
  const interchange = edifactExample(sandbox, code, user);
  if (interchange) return interchange;
  const flow = inboundFlow(code);
  if (!flow) throw new InputError(`${code} has no example`);
  const [format] = flow.formats;
  const now = sandbox.clock.now();
  for (const { party, role, credentials } of exampleSenders(sandbox.market, flow, user, 'webservice')) {
    const report = flow.example(new ExampleBuilder(sandbox, party, role));
    if (!report) continue;
    const interval = report.series[0].periods?.[0].span;
    const header = format.header({
      id: newDocumentId(),
      created: new Date(now),
      sender: party,
      senderRole: role,
      receiver: ESETT,
      receiverRole: ISR,
      interval,
    });
    const series = report.series.map((each, index) => ({
      ...each,
      fields: { [format.seriesId]: `series-${index + 1}`, ...each.fields },
    }));
    const document = `${writeText(format, { header: { ...header, ...report.header }, series })}\n`;
    return {
      envelope: writeUploadRequest('1.2', credentials, document),
      document,
      contentType: contentTypeOf('1.2'),
      path: MSGS_PATH,
      user: credentials.username,
    };
  }
  throw new InputError({
    field: 'user',
    message: `${user ?? 'no party'} has ${user ? 'nothing' : 'anything'} to report as ${flow.code} at ${formatSeconds(now)}`,
  });
}
