import pickle
from pathlib import Path

import pytest

from asrp_report.run.registry import Registry
from asrp_report.web import tasks
from asrp_report.web.app import create_app
from asrp_report.web.jobs import Job
from asrp_report.web.workspace import Workspace
from tests.web.user import TOKEN, User

PLUGINS = Path(__file__).parent / "plugins"


class InProcess:
    """Does each job at once. test_browser.py has the real working process."""

    def __init__(self):
        tasks.prepare([PLUGINS], self)
        self._outcomes = {}  # most tests begin with the same steps

    def send(self, step):
        pass

    def submit(self, call, language="en"):
        job, key = Job(call, language), pickle.dumps((language, call))
        if key not in self._outcomes or call[0] is tasks.make:
            self._outcomes[key] = tasks.attempt(language, *call)
        job.end(self._outcomes[key])
        return job


@pytest.fixture(scope="session")
def workspace():
    runner = InProcess()
    return Workspace(Registry([PLUGINS]), runner, runner)


@pytest.fixture(scope="session")
def app(workspace):
    return create_app(workspace, TOKEN)


@pytest.fixture
def user(app, workspace):
    workspace.works.clear()
    return User(app.test_client())


@pytest.fixture
def without_pango(monkeypatch):
    """Also spares a test the time of a PDF."""
    monkeypatch.setattr("asrp_report.render.pdf.layout.has_pango", lambda: False)
