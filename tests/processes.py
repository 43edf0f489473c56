"""Run `topline` as a process of its own, to stop it and see what it leaves."""

import contextlib
import os
import signal
import subprocess
import sys
import time

from support import missing, need_module

PATIENCE_S = 120
"""Only a hang takes this long."""


@contextlib.contextmanager
def started(*arguments, cwd):
    if sys.platform == "win32":
        missing("needs POSIX signals")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", "topline", *map(str, arguments)]

    def heed_ctrl_c():  # a shell's background job inherits a deaf ear
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        command, cwd=cwd, start_new_session=True, preexec_fn=heed_ctrl_c, **pipes
    ) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def workers_of(process):
    children = need_module("psutil").Process(process.pid).children()
    return sorted(children, key=lambda child: child.pid)


def has_ended(worker):
    psutil = need_module("psutil")
    try:
        return worker.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
