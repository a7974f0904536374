"""Runs the tmecor program on files in a scratch folder."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from typing import Any
from unittest import mock

PROGRAM = Path(os.environ["TMECOR"]).resolve()
TOLERANCE = 1e-12


class PeerTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        # LiteEFG keeps the games it converts in the home folder.
        self.enterContext(mock.patch.dict(os.environ, HOME=str(self.folder)))

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def tmecor(self, *arguments: str | Path) -> dict[str, Any]:
        done = subprocess.run([PROGRAM, *arguments, "--json"], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        result: dict[str, Any] = json.loads(done.stdout)
        return result

    def check(self, *arguments: str | Path) -> dict[str, Fraction]:
        result = self.tmecor("check", *arguments)
        return {key: Fraction(result[key]) for key in result["floats"]}

    def assert_close(self, what: str, ours: Fraction, theirs: float, tolerance: float = TOLERANCE) -> None:
        difference = abs(float(ours - Fraction(theirs)))
        print(f"\n    {what}: {float(ours):.12g}, off by {difference:.1e}", end=" ", file=sys.__stderr__)
        self.assertLessEqual(difference, tolerance, what)
