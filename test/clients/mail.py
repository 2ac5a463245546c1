"""Python's mail client and aiosmtpd, for mail.test.js."""
import email
import email.policy
import json
import smtplib
import ssl
import sys
from email.message import EmailMessage
from urllib.parse import urlparse


def send(url, document, to="esett@example.com", ca=None, subtype="xml", charset="utf-8", cte="base64", login=None):
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = "party@example.com", to, "Hyvää päivää"
    mail.set_content("The report is attached.")
    mail.add_attachment(
        document.encode(charset), "application", subtype, cte=cte, filename="räkning.xml", params={"charset": charset}
    )
    address = urlparse(url)
    with smtplib.SMTP(address.hostname, address.port, local_hostname="party.example.com") as smtp:
        if ca:
            smtp.starttls(context=ssl.create_default_context(cafile=ca))
        if login:
            smtp.login(*login)
        smtp.send_message(mail)


def serve():
    import asyncio
    from aiosmtpd.smtp import SMTP

    class Printer:
        async def handle_DATA(self, server, session, envelope):
            mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
            files = [[it.get_filename(), it.get_content().decode("latin-1")] for it in mail.iter_attachments()]
            print(json.dumps({"to": envelope.rcpt_tos, "subject": mail["Subject"].strip(), "files": files}), flush=True)
            return "250 OK"

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(
        loop.create_server(lambda: SMTP(Printer(), hostname="party.example.com", loop=loop), "127.0.0.1", 0)
    )
    print("port", server.sockets[0].getsockname()[1], flush=True)
    loop.run_forever()


if sys.argv[1] == "serve":
    serve()
else:
    send(**json.load(sys.stdin))
