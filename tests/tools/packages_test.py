"""Runs require_packages with a PATH that holds nothing but stand-ins for Debian's commands."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

DEBIAN = {
    "dpkg-query": '[ "$3" = present ] && echo installed',
    "apt-get": 'echo "apt-get $*"',
    "env": 'while [ "${1#*=}" != "$1" ]; do export "$1"; shift; done; "$@"',
    "id": "echo 0",
    "sleep": 'echo "sleep $*" >&2',
}
LISTS_LOCKED = """E: Could not get lock /var/lib/apt/lists/lock. It is held by process 41 (apt-get)
E: Unable to lock directory /var/lib/apt/lists/"""
DPKG_LOCKED = """E: Could not get lock /var/lib/dpkg/lock-frontend. It is held by process 42 (apt)
E: Unable to acquire the dpkg frontend lock (/var/lib/dpkg/lock-frontend), is another process \
using it?"""


def failing(verb, message, times=10**6):
    """Debian, with an apt-get that fails so many times at this verb, and otherwise succeeds."""
    return {**DEBIAN, "apt-get": f"""
        count=0
        [ -e "$PATH/count" ] && read count <"$PATH/count"
        if [ "$2" = {verb} ] && [ $count -lt {times} ]; then
          echo $((count + 1)) >"$PATH/count"
          [ "$LC_ALL" = C ] && echo '{message}' >&2
          exit 100
        fi
        echo "apt-get $*"
        """}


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

    def test_waits_for_the_lock_on_the_lists(self):
        status, text = require("absent", failing("update", LISTS_LOCKED, times=2))
        self.assertEqual(status, 0)
        self.assertEqual(text.splitlines()[1:], [
            "Waiting up to 30 minutes for /var/lib/apt/lists/lock, which process 41 (apt-get) "
            "holds.", "sleep 1", "sleep 2", "apt-get -qq update",
            "apt-get -qq install -y --no-install-recommends absent"])

    def test_waits_for_each_lock_that_an_installation_needs(self):
        for message, holder in {
            DPKG_LOCKED: "/var/lib/dpkg/lock-frontend, which process 42 (apt) holds",
            "E: Could not get lock /var/cache/apt/archives/lock - open (11: Resource temporarily "
            "unavailable)": "/var/cache/apt/archives/lock, which another process holds",
            "dpkg: error: dpkg database lock was locked by another process with pid 43":
                "dpkg database lock, which another process holds",
        }.items():
            with self.subTest(holder):
                status, text = require("absent", failing("install", message, times=1))
                self.assertEqual(status, 0)
                self.assertIn(f"minutes for {holder}.\nsleep 1\napt-get -qq install", text)

    def test_gives_up_on_a_lock_and_names_its_holder(self):
        for verb, message in ("update", LISTS_LOCKED), ("install", DPKG_LOCKED):
            with self.subTest(verb):
                status, text = require("absent", failing(verb, message))
                pauses = [int(pause) for pause in re.findall(r"sleep (\d+)", text)]
                self.assertEqual((status, sum(pauses) // 60, max(pauses)), (1, 30, 30))
                self.assertRegex(text, "Gave up after 30 minutes .*lock.*, which process 4")
                self.assertNotRegex(text, "names|apt-get -qq install")

    def test_blames_the_names_when_apt_does_not_know_them(self):
        status, text = require("absent", failing("install", "E: Unable to locate package absent"))
        self.assertEqual(status, 1)
        self.assertIn("These are the names that Debian 12 uses.", text)

    def test_blames_the_lists_when_they_could_not_be_updated(self):
        apt = 'echo "E: Unable to locate package absent" >&2; exit 100'
        status, text = require("absent", {**DEBIAN, "apt-get": apt})
        self.assertEqual(status, 1)
        self.assertIn("lists could not be updated", text)
        self.assertNotIn("names", text)

    def test_passes_on_any_other_failure_at_once(self):
        for message in ("E: You do not have enough free space in /var/cache/apt/archives/.",
                        "E: Could not open lock file /var/lib/dpkg/lock - open (13: Denied)"):
            with self.subTest(message):
                status, text = require("absent", failing("install", message))
                self.assertEqual(status, 1)
                self.assertTrue(text.endswith(f"{message}\nCould not install: absent.\n"), text)
                self.assertNotIn("sleep", text)

    def test_goes_on_after_a_failed_update(self):
        status, text = require("absent", failing("update", "E: Failed to fetch"))
        self.assertEqual(status, 0)
        self.assertIn("as they are.\napt-get -qq install", text)

    def test_on_another_system_says_what_to_install(self):
        status, text = require("one two", {})
        self.assertEqual(status, 1)
        self.assertIn("equivalents of: one two", text)


unittest.main()
