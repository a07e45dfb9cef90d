"""Runs the command as a user would, or more quickly in this process."""

import subprocess
import sys
import warnings

from typer.testing import CliRunner

from negweights._cli import app


def negweights(*arguments, expect=0, **options):
    command = [sys.executable, "-m", "negweights", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == expect, result.stderr
    assert "Traceback" not in result.stderr
    return result


def invoke(*arguments, expect=0, **options):
    with warnings.catch_warnings(action="always"):
        result = CliRunner().invoke(
            app, list(map(str, arguments)), catch_exceptions=False, **options
        )
    assert result.exit_code == expect, result.stderr
    return result
