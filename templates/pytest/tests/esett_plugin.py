"""A pytest plugin for esett-mock, written by `esett-mock init pytest`. It needs only pytest 7.2 or later.

A test that takes the `esett` fixture gets a sandbox of its own, named after the test:

    @pytest.mark.esett("rate-limit")                      # a scenario that ships
    @pytest.mark.esett("retry.yaml")                      # a file, relative to the test's own
    @pytest.mark.esett("rate-limit", expect=[...])        # keys of a scenario, added to it

The test fails if the scenario's expectations do. A test that fails shows what the mock has to say.
"""

import json
import os
import ssl
from urllib.error import HTTPError
from urllib.parse import quote, urlencode
from urllib.request import HTTPSHandler, ProxyHandler, Request, build_opener

import pytest

DEFAULT_URL = "http://127.0.0.1:8480"
MAX_NAME = 200
SANDBOX = "_esett_sandbox"


class EsettError(Exception):
    """The mock could not be reached, or refused a call to its control API."""


def _call(method, url, body=None):
    token = os.environ.get("ESETT_MOCK_TOKEN")
    headers = {"Authorization": "Bearer " + token} if token else {}
    context = ssl.create_default_context(cafile=os.environ.get("ESETT_MOCK_CA_FILE") or None)
    # A company's proxy cannot reach a mock on this machine.
    opener = build_opener(ProxyHandler({}), HTTPSHandler(context=context))
    try:
        with opener.open(Request(url, body, headers, method=method), timeout=120) as response:
            return response.read().decode(), response.headers
    except HTTPError as error:
        problem = error.read().decode(errors="replace")
        try:
            problem = json.loads(problem)["error"]
        except (ValueError, KeyError, TypeError):
            pass
        problem = f"esett-mock answered {error.code}: {problem}"
    except OSError as error:
        problem = (
            f"There is no esett-mock at {url.split('/__mock')[0]} ({getattr(error, 'reason', error)}). "
            'Run the tests with "npx esett-mock exec -- python3 -m pytest", '
            "or start the mock and put its address in ESETT_MOCK_URL."
        )
    raise EsettError(problem)


class Sandbox:
    """One world of the mock, with its own data, clock, scenario and journal."""

    def __init__(self, name, shipped=(), scenario=b""):
        server = (os.environ.get("ESETT_MOCK_URL") or DEFAULT_URL).rstrip("/")
        query = urlencode({"name": name[-MAX_NAME:], "include": list(shipped)}, doseq=True)
        made = json.loads(_call("POST", f"{server}/__mock/sandboxes?{query}", scenario)[0])
        self._address = f"{server}/__mock/sandboxes/{made['id']}"
        self.url = made["url"]
        self.infs_url = self.url + "/INFS/InformationService.svc"
        self.msgs_url = self.url + "/MSGS/messagingServiceInputInterface"
        self.open_data_url = self.url + "/opendata"
        # Each is None unless the mock was started with that channel.
        self.sftp_url = made.get("sftpUrl")
        self.smtp_url = made.get("smtpUrl")
        self.amqp_url = made.get("amqpUrl")

    def control(self, method, path, body=None):
        """Calls the control API below /__mock, and returns its JSON."""
        data = None if body is None else json.dumps(body, default=str).encode()
        return json.loads(_call(method, f"{self.url}/__mock{path}", data)[0] or "null")

    def example(self, flow, user=None):
        """A request or an upload that is valid now, as text."""
        query = "?" + urlencode({"user": user}) if user else ""
        return _call("GET", f"{self.url}/__mock/examples/{quote(flow)}{query}")[0]

    def advance(self, duration):
        """Moves the clock forward by a duration such as "90m" or "P2D"."""
        return self.control("PUT", "/clock", {"advance": duration})

    def report(self):
        """Whether all checks pass, and what the mock has to say in words."""
        text, headers = _call("GET", self.url + "/__mock/report")
        return headers["X-Mock-Verdict"] == "passed", text

    def close(self):
        _call("DELETE", self._address)


def _scenario_of(node):
    """The shipped scenarios that a test's marks name, and its own. The nearest mark comes last."""
    shipped, files, keys = [], [], {}
    for mark in reversed(list(node.iter_markers("esett"))):
        keys.update(mark.kwargs)
        for name in map(str, mark.args):
            (files if "." in name else shipped).append(name)
    if len(files) + bool(keys) > 1:
        raise EsettError("A test takes one scenario of its own: either one file, or keys. Put them in one file.")
    if not files:
        return shipped, json.dumps(keys, default=str).encode()
    path = node.path.parent / files[0]
    if not path.is_file():
        raise EsettError(f"There is no scenario {path}. A file is looked for beside the test.")
    return shipped, path.read_bytes()


# The hooks have names of their own, so that importing them replaces none of a project's.
@pytest.hookimpl(specname="pytest_configure")
def pytest_esett_configure(config):
    config.addinivalue_line("markers", "esett(*scenarios, **keys): the scenario of the test's sandbox")


@pytest.fixture
def esett(request):
    """A sandbox of esett-mock for this test alone."""
    try:
        sandbox, problem = Sandbox(request.node.nodeid, *_scenario_of(request.node)), None
    except EsettError as error:
        problem = str(error)
    if problem:
        pytest.fail(problem, pytrace=False)
    setattr(request.node, SANDBOX, sandbox)
    yield sandbox
    sandbox.close()


@pytest.hookimpl(specname="pytest_runtest_makereport", hookwrapper=True)
def pytest_esett_report(item, call):
    result = (yield).get_result()
    sandbox = getattr(item, SANDBOX, None)
    if call.when != "call" or result.skipped:
        return
    if sandbox is None:
        if result.passed and any(mark.name == "esett" for mark in item.own_markers):
            result.outcome = "failed"
            result.longrepr = "The test has a scenario, but does not take the fixture `esett`, so it never met it."
        return
    try:
        passed, text = sandbox.report()
    except EsettError as error:
        passed, text = False, str(error)
    if result.passed and not passed:
        result.outcome, result.longrepr = "failed", text
    elif hasattr(result.longrepr, "addsection"):
        result.longrepr.addsection("esett-mock", text)
    elif result.failed:
        result.sections.append(("esett-mock", text))
