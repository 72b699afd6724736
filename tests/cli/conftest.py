from dataclasses import dataclass

import pytest

from rfreport.cli import main


@dataclass
class Ran:
    status: int
    out: str
    err: str


@pytest.fixture
def rfreport(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return run
