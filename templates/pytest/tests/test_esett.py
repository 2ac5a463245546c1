"""First contract tests. Run them with: npx esett-mock exec -- python3 -m pytest"""

import os
import ssl
import time
from urllib.error import HTTPError
from urllib.request import HTTPSHandler, ProxyHandler, Request, build_opener

import pytest


class Refused(Exception):
    pass


def get_data(url, envelope):
    """Stands in for your client. It tries again after a technical issue, and after no other fault."""
    request = Request(url, envelope.encode(), {"Content-Type": "application/soap+xml"})
    trust = ssl.create_default_context(cafile=os.environ.get("ESETT_MOCK_CA_FILE"))
    opener = build_opener(ProxyHandler({}), HTTPSHandler(context=trust))
    for pause in (0.1, 0.2, 0.4, None):
        try:
            with opener.open(request) as response:
                return response.read().decode()
        except HTTPError as error:
            fault = error.read().decode()
        if "TechnicalIssue" not in fault or pause is None:
            raise Refused(fault)
        time.sleep(pause)


def test_fetches_the_imbalance(esett):
    assert "<EnergyAccountReport" in get_data(esett.infs_url, esett.example("IM"))


@pytest.mark.esett("esett-retry.yaml")
def test_waits_and_tries_again(esett):
    assert "<EnergyAccountReport" in get_data(esett.infs_url, esett.example("IM"))


@pytest.mark.esett("insufficient-privileges", expect=[{"count": 1}])
def test_gives_up_without_privileges(esett):
    with pytest.raises(Refused, match="InsufficientPrivileges"):
        get_data(esett.infs_url, esett.example("IM"))
