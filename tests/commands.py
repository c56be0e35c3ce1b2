"""Running both programs in process, and watching other processes."""

import json
import time

import psutil
from click.testing import CliRunner

from kautz_singleton.cli import main as ks_ref
from kautz_singleton_checks.cli import main as ks_check


class Program:
    def __init__(self, group):
        self.group = group

    def __call__(self, *arguments, status=0, stdin=None):
        words = [str(argument) for argument in arguments]
        result = CliRunner().invoke(self.group, words, input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def json(self, command, *arguments, **options):
        return json.loads(self(command, "--json", *arguments, **options).stdout)

    def refusal(self, *arguments, **options):
        """Return the message of a run that must be refused as bad input."""
        result = self(*arguments, status=2, **options)
        assert result.stdout == ""
        return result.stderr


ref, check = Program(ks_ref), Program(ks_check)


def is_running(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def all_end(pids):
    """Wait, since a process that is killed still needs a core to die on."""
    deadline = time.monotonic() + 300
    while any(map(is_running, pids)):
        assert time.monotonic() < deadline, "a process was left behind"
        time.sleep(0.05)
