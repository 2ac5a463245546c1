// Transactions for rhea's client, which has none. The frames are those of AMQP 1.0, part 4.
import rhea from 'rhea';
import { EDX, OUTBOX, until } from './support.js';

const { wrap_described: described, unwrap } = rhea.types;
const [ACCEPTED, REJECTED, COORDINATOR, DECLARE, DISCHARGE, DECLARED, IN_TRANSACTION] = [
  0x24, 0x25, 0x30, 0x31, 0x32, 0x33, 0x34,
];

/** `accepted`, the condition of a rejection, or the id of a new transaction. */
function outcomeOf({ descriptor, value }) {
  if (descriptor.value === IN_TRANSACTION) return outcomeOf(value[1]);
  if (descriptor.value === REJECTED) return unwrap(value[0]).condition;
  return descriptor.value === DECLARED ? value[0].value : { [ACCEPTED]: 'accepted' }[descriptor.value];
}

export function transactedSession({ connection }) {
  const session = connection.create_session();
  const { output, on_attach: onAttach } = session;
  const [waiting, states] = [new Map(), new Map()];
  session.output = (frame, payload) => {
    if (states.has(frame.delivery_id)) frame.value[7] = states.get(frame.delivery_id);
    output.call(session, frame, payload);
  };
  session.on_attach = (frame) => {
    if (frame.performative.target?.descriptor.value === COORDINATOR) frame.performative.target = undefined;
    onAttach.call(session, frame);
  };
  session.on_disposition = ({ performative: { role, first, last, state } }) => {
    if (role) for (let id = first; id <= (last ?? first); id++) waiting.get(id)(outcomeOf(state));
  };
  // rhea leaves no room in a full frame for the state.
  session.outgoing.compute_max_payload = () => 60_000;
  session.begin();
  const [coordinator, outbox] = [session.open_sender(), session.open_sender(OUTBOX)];
  coordinator.local.attach.target = described([], COORDINATOR);

  async function transfer(link, bytes, state) {
    await until(() => link.sendable());
    const { id } = link.send(bytes, undefined, 0);
    if (state) states.set(id, state);
    return new Promise((resolve) => waiting.set(id, resolve));
  }
  function command(code, fields) {
    const writer = new rhea.types.Writer();
    writer.write(described(fields, code));
    return transfer(coordinator, Buffer.concat([Buffer.from([0x00, 0x53, 0x77]), writer.toBuffer()]));
  }
  return {
    coordinator,
    declare: (...fields) => command(DECLARE, fields),
    commit: (id) => command(DISCHARGE, [id, false]),
    rollBack: (id) => command(DISCHARGE, [id, true]),
    send: (id, body, properties = EDX) =>
      transfer(
        outbox,
        rhea.message.encode({ body, application_properties: properties }),
        described([id], IN_TRANSACTION),
      ),
    accept: (id, delivery) => delivery.update(true, described([id, described([], ACCEPTED)], IN_TRANSACTION)),
  };
}
