"""Runs require_packages with a PATH that holds nothing but stand-ins for Debian's commands."""

import subprocess
import tempfile
import unittest
from pathlib import Path

DEBIAN = {
    "dpkg-query": '[ "$3" = present ] && echo installed',
    "apt-get": 'echo "apt-get $*"',
    "env": 'shift; "$@"',
    "id": "echo 0",
}


def require(packages, commands):
    with tempfile.TemporaryDirectory() as directory:
        for name, body in commands.items():
            script = Path(directory, name)
            script.write_text(f"#!/bin/sh\n{body}\n")
            script.chmod(0o755)
        command = f"set -eu; source tools/lib/packages.sh; require_packages {packages}"
        done = subprocess.run(["/bin/bash", "-c", command], env={"PATH": directory},
                              capture_output=True, text=True)
        return done.returncode, done.stderr


class RequirePackages(unittest.TestCase):
    def test_does_nothing_when_all_are_present(self):
        self.assertEqual(require("present", DEBIAN), (0, ""))

    def test_names_and_installs_only_what_is_missing(self):
        status, text = require("present absent", DEBIAN)
        self.assertEqual(status, 0)
        self.assertIn("Missing packages: absent\n", text)
        self.assertIn("--no-install-recommends absent\n", text)

    def test_stops_bazel_only_if_java_was_replaced_beneath_it(self):
        bazel = {**DEBIAN, "bazel": 'echo "bazel $*"'}
        upgrade = {"apt-get": ': >"$PATH/new"', "dpkg-query": '[ -e "$PATH/new" ] && echo 17.1'}
        self.assertNotIn("bazel shutdown", require("absent", bazel)[1])
        self.assertIn("bazel shutdown", require("absent", {**bazel, **upgrade})[1])

    def test_uses_sudo_when_not_root(self):
        status, text = require("absent", {**DEBIAN, "id": "echo 7", "sudo": 'echo "sudo $*"'})
        self.assertEqual(status, 0)
        self.assertRegex(text, "sudo env .* install .* absent")

    def test_without_sudo_says_what_root_must_run(self):
        status, text = require("absent", {**DEBIAN, "id": "echo 7"})
        self.assertEqual(status, 1)
        self.assertIn("As root, run: apt-get install absent", text)

    def test_reports_a_failed_installation(self):
        status, text = require("absent", {**DEBIAN, "apt-get": "exit 100"})
        self.assertEqual(status, 1)
        self.assertIn("Could not install: absent", text)

    def test_on_another_system_says_what_to_install(self):
        status, text = require("one two", {})
        self.assertEqual(status, 1)
        self.assertIn("equivalents of: one two", text)


unittest.main()
