"""A party's EDX application on Qpid Proton, for amqp.test.js."""
import json
import os
import sys

from proton import Message, SSLDomain
from proton.utils import BlockingConnection


def main(url, password="Passw0rd!", ca=None, document=None, queue=None, then="accept"):
    domain = None
    if ca:
        domain = SSLDomain(SSLDomain.MODE_CLIENT)
        domain.set_trusted_ca_db(ca)
        domain.set_peer_authentication(SSLDomain.VERIFY_PEER)
    connection = BlockingConnection(url, password=password, allowed_mechs="PLAIN", ssl_domain=domain, timeout=120)
    if document:
        properties = {"receiverCode": "44V000000000028C", "businessType": "NBS", "baMessageId": "mine-1"}
        message = Message(body=document.encode(), inferred=True, properties=properties, correlation_id="c-1")
        connection.create_sender("edx.endpoint.outbox").send(message)
    if queue:
        receiver = connection.create_receiver(queue)
        message = receiver.receive()
        found = {"properties": message.properties, "count": message.delivery_count, "correlation": message.correlation_id}
        print(json.dumps({**found, "body": message.body and bytes(message.body).decode()}), flush=True)
        if then == "crash":
            os._exit(0)
        if then == "accept":
            receiver.accept()
    connection.close()


main(**json.load(sys.stdin))
