"""Runs the page on waitress until it is stopped."""

import logging
import secrets
import signal
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing

from waitress.server import create_server

from ..model.errors import InputError, Problem
from ..run.registry import Registry
from ..wording.text import Text
from . import tasks
from .app import LARGEST_REQUEST, create_app
from .guard import LOOPBACK
from .jobs import JobRunner
from .workspace import Workspace


def serve(registry: Registry, port: int, opens_browser: bool, announce: Callable[[str], object]) -> None:
    """`announce` is given the address once it answers. Port 0 is any that is free."""
    token = secrets.token_urlsafe(24)
    quick = JobRunner(registry.folders, [(tasks.try_sample, name) for name in registry.plugins])
    slow = JobRunner(registry.folders, [(tasks.load_layout,)])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with closing(quick), closing(slow):
        try:
            server = create_server(
                create_app(Workspace(registry, quick, slow), token),
                host=LOOPBACK,
                port=port,
                threads=8,
                max_request_body_size=LARGEST_REQUEST,
                # Neither uploads nor downloads spill into temporary files.
                inbuf_overflow=LARGEST_REQUEST,
                outbuf_overflow=4 * LARGEST_REQUEST,
            )
        except OSError as error:
            message = Text("Port {port} cannot be used ({cause}).", port=port, cause=error.strerror)
            raise InputError(Problem(message, Text("Leave out --port to take a free one."))) from None
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
        quick.start()
        slow.start()
        address = f"http://{LOOPBACK}:{server.effective_port}/{token}/"  # type: ignore[union-attr]
        announce(address)
        if opens_browser:  # a text browser would not return until it is closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
