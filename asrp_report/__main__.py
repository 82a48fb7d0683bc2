"""Starts the command, as `asrp-report` or `python -m asrp_report`."""

import gc
import signal
import sys


def run() -> None:
    """Runs the command line, and exits with 130 on Ctrl-C."""
    try:
        try:
            _run()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # nothing is left to stop but the cleaning up
            gc.freeze()  # spares a last collection of all that the process is about to give back
    except KeyboardInterrupt:
        sys.exit(130)


def _run() -> None:
    """Everything is imported here, where Ctrl-C is caught."""
    from .system.interruptions import stop_if_interrupted, watch_for_ctrl_c
    from .system.workers import take_over

    watch_for_ctrl_c()
    take_over()
    try:
        from .cli import main

        main()
    finally:
        stop_if_interrupted()


if __name__ == "__main__":
    run()
