import t from 'tap';
import { loadService } from '#src/services/load.js';
import { SERVICES, serviceOfFile } from '#src/services/registry.js';

t.test('no two services share a flow or a path', async (t) => {
  for (const key of ['flows', 'paths']) {
    const all = SERVICES.flatMap((service) => service[key]).map((it) => it.toLowerCase());
    t.strictSame([...new Set(all)], all, key);
  }
});

t.test("each service's code agrees with its descriptor", async (t) => {
  for (const { name, hasWsdl, acknowledges } of SERVICES) {
    const { service } = await loadService(name);
    t.strictSame([service.name, 'metadata' in service, 'reject' in service], [name, hasWsdl, acknowledges]);
  }
});

t.test('a file belongs to one service, whatever the order of the registry', async (t) => {
  const ELHUB = 'xmlns="urn:no:elhub:emif:PollForData:v2"';
  for (const [markup, name] of [
    ['<s:Envelope><s:Body><GetData/>', 'infs'],
    ['<Envelope><Body><Other/>', 'infs'],
    ['<GetData>', 'infs'],
    ['<s:Envelope><m:uploadRequest>', 'msgs'],
    [`<Envelope><uploadRequest><![CDATA[<PollForData ${ELHUB}>`, 'msgs'],
    ['<ScheduleDocument>', 'msgs'],
    ['<AcknowledgementDocument>', 'msgs'],
    ["UNA:+.? '", 'msgs'],
    ['<Balancing_MarketDocument>', 'transparency'],
    ['<ReserveBid_MarketDocument>', 'transparency'],
    [`<Envelope><Body><PollForDataRequest ${ELHUB}>`, 'elhub'],
    [`<Acknowledgement ${ELHUB}>`, 'elhub'],
  ]) {
    const file = { start: markup, markup, root: /^<(?:\w+:)?(\w+)/.exec(markup)?.[1] ?? '' };
    t.equal(serviceOfFile(file).name, name, markup);
    t.ok(SERVICES.filter((service) => service.recognises(file)).length <= 1);
  }
});
