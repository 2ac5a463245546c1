"""Fetches a day's imbalance, reads a fault, and uploads the file that is its argument."""
import os
import sys
from datetime import datetime, timezone
from pathlib import Path
from uuid import uuid4

from zeep import Client, Settings, Transport
from zeep.exceptions import Fault
from zeep.wsse.username import UsernameToken


def connect(url):
    transport = Transport(operation_timeout=60)
    transport.session.trust_env = False  # or REQUESTS_CA_BUNDLE would override the next line
    transport.session.verify = os.environ.get("ESETT_MOCK_CA_FILE", True)
    return Client(
        url + "?wsdl",
        wsse=UsernameToken("brp1", "Passw0rd!"),
        transport=transport,
        settings=Settings(xml_huge_tree=True),  # a response can be one text of over 10 MB
    ).service


infs = connect(os.environ["ESETT_INFS_URL"])
msgs = connect(os.environ["ESETT_MSGS_URL"])


def get_imbalance(interval):
    attributes = {"DataFlow": "IM", "TimeInterval": interval, "TimeResolution": "PT15M", "Currency": "EUR"}
    request = {
        "DtdVersion": "1",
        "DtdRelease": "0",
        "DocumentIdentification": {"v": uuid4().hex},
        "DocumentType": {"v": "A25"},
        "SenderIdentification": {"v": "44X-MOCK-BRP1--K", "codingScheme": "A01"},
        "SenderRole": {"v": "A08"},
        "ReceiverIdentification": {"v": "44X-00000000004B", "codingScheme": "A01"},
        "ReceiverRole": {"v": "A05"},
        "CreationDateTime": {"v": datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")},
        "RequestComponent": [
            {"RequestedAttribute": {"v": name}, "RequestedAttributeValue": {"v": value}}
            for name, value in attributes.items()
        ],
    }
    return infs.GetData(request)  # zeep unwraps GetDataResult/Content


print(get_imbalance("2025-11-08T23:00Z/2025-11-09T23:00Z"))

try:
    get_imbalance("2099-01-01T23:00Z/2099-01-02T23:00Z")
except Fault as fault:
    print(f"Fault {fault.subcodes[0].localname}: {fault.detail.findtext('.//{*}Message')}")

result = msgs.uploadRequest(Path(sys.argv[1]).read_text(encoding="utf-8"))
print(f"Upload {result.result_code}: {result.message_id}")
