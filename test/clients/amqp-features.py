"""What Qpid Proton can do beyond sending and receiving, for amqp.test.js."""
import json
import sys
import uuid

from proton import Message, ulong
from proton.handlers import MessagingHandler, TransactionHandler
from proton.reactor import Container, Copy, Selector
from proton.utils import BlockingConnection

LOGIN = {"password": "Passw0rd!", "allowed_mechs": "PLAIN"}
PROPERTIES = {"receiverCode": "44V000000000028C", "businessType": "NBS-BTRI"}
OUTBOX, INBOX, REPLY = (f"edx.endpoint.{name}" for name in ("outbox", "inbox", "reply"))


def ids(url):
    """The ids that did not come back as they went."""
    connection = BlockingConnection(url, timeout=120, **LOGIN)
    outbox, replies = connection.create_sender(OUTBOX), connection.create_receiver(REPLY)
    changed = []
    for sent in ("å" * 300, uuid.uuid4(), b"\1\2\3", bytes(16), bytes(8), ulong(0), ulong(2**53 + 1), ulong(2**64 - 1)):
        for field in ("id", "correlation_id"):
            outbox.send(Message(body="<a/>", properties=PROPERTIES, **{field: sent}))
            back = replies.receive().correlation_id
            replies.accept()
            if isinstance(back, memoryview):
                back = bytes(back)
            if back != sent:
                changed.append([field, repr(sent), repr(back)])
    connection.close()
    return changed


def select(url):
    connection = BlockingConnection(url, timeout=120, **LOGIN)
    outbox = connection.create_sender(OUTBOX)
    for name in ("one", "two"):
        outbox.send(Message(body="<a/>", properties=PROPERTIES, correlation_id=name))
    found = []
    for index, options in enumerate((Copy(), Selector("JMSCorrelationID = 'two'"), None)):
        receiver = connection.create_receiver(REPLY, name=f"link-{index}", options=options)
        found.append(receiver.receive().correlation_id)
        receiver.accept()
        receiver.close()
    connection.close()
    return found


class Transacted(MessagingHandler, TransactionHandler):
    """Sends and rolls back, sends and commits, and then does the same with the acknowledgement."""

    def __init__(self, url, document):
        super().__init__(prefetch=0, auto_accept=False)
        self.url, self.document, self.steps = url, document, []

    def on_start(self, event):
        self.container = event.container
        self.connection = self.container.connect(self.url, reconnect=False, **LOGIN)
        self.outbox = self.container.create_sender(self.connection, OUTBOX)
        self.inbox = self.container.create_receiver(self.connection, INBOX)
        self.container.declare_transaction(self.connection, handler=self)

    def on_transaction_declared(self, event):
        self.transaction = event.transaction
        if len(self.steps) < 2:
            self.transaction.send(self.outbox, Message(body=self.document, properties=PROPERTIES))
        else:
            self.inbox.flow(1)

    def on_settled(self, event):
        if event.link == self.outbox:
            self.discharge()

    def on_message(self, event):
        self.steps.append(f"{event.message.properties['businessType']} {event.message.delivery_count}")
        self.transaction.accept(event.delivery)
        self.discharge()

    def discharge(self):
        self.transaction.commit() if self.steps[-1:] in (["aborted"], ["ACK 1"]) else self.transaction.abort()

    def on_transaction_aborted(self, event):
        self.go_on("aborted")

    def on_transaction_committed(self, event):
        self.go_on("committed")

    def on_transaction_commit_failed(self, event):
        self.go_on("failed")

    def go_on(self, step):
        self.steps.append(step)
        if len(self.steps) < 6:
            self.container.declare_transaction(self.connection, handler=self)
        else:
            self.connection.close()


def transact(url, document):
    handler = Transacted(url, document)
    Container(handler).run()
    return handler.steps


print(json.dumps(globals()[sys.argv[1]](**json.load(sys.stdin))))
