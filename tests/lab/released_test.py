"""The scenarios of the release that had only version 1, and what its lab reported for each step."""

import json
import re
import unittest
from pathlib import Path

from lab.study.runner import Runner
from lab.study.scenario import parse
from lab.study.session import Session
from tests.lab.lab_case import LabCase

RELEASED = Path("tests/lab/released")


def as_released(state):
    """There every worker was called `worker`, and a pool listed only their tasks, sorted."""
    facts = {}
    for (name, key), value in state.facts().items():
        if key == "workers":
            value = sorted(each.split(":")[0] for each in value)
        if not name.startswith("worker-"):
            facts[f"{name}.{key}"] = json.loads(re.sub(r"worker-\d+", "worker", json.dumps(value)))
    return facts


class Released(LabCase):
    def test_each_step_has_the_same_outcome_with_and_without_the_version_line(self):
        recorded = {}
        for line in (RELEASED / "outcomes.jsonl").read_text().splitlines():
            name, changes = json.loads(line)
            recorded.setdefault(name, []).append(changes)
        self.assertEqual(set(recorded), {path.stem for path in RELEASED.glob("*.scenario")})
        port = self.enterContext(Runner.port("jdk17"))
        for name, steps in recorded.items():
            text = (RELEASED / f"{name}.scenario").read_text()
            for variant in text, text.replace("version 1\n", ""):
                expected = {}
                frames = Session(parse(variant, name), port).run()
                for number, (frame, changes) in enumerate(zip(frames, steps, strict=True)):
                    expected = {
                        key: value
                        for key, value in expected.items()
                        if not key.endswith(".outcome")
                    } | changes
                    found = {
                        key: value
                        for key, value in as_released(frame.state).items()
                        if key in expected or key.endswith(".outcome")
                    }
                    self.assertEqual(found, expected, f"{name}, step {number}")

    def test_marked_as_version_1_a_file_keeps_even_the_results_that_mislead(self):
        text = self.play(
            "version 1; q = DelayQueue; A: q.put t0 392ms; A: q.put t1 236ms; A: q.take; A: q.take"
        )
        self.assertEqual(re.findall(r"A returned (t\d)", text), ["t0", "t1"])
        self.assertNotIn("warning", text)
        text = self.play(
            "version 1; lock = ReentrantLock; pool = ThreadPoolExecutor 1 1; "
            "main: pool.submit job; job: lock.lock"
        )
        self.assertIn("lock.owner = job", text)

    def test_unmarked_those_get_the_right_result_or_a_warning(self):
        text = self.play(
            "q = DelayQueue; A: q.put t0 392ms; A: q.put t1 236ms; A: q.put t2 73ms; "
            "A: q.take; A: q.take; A: q.take"
        )
        self.assertEqual(re.findall(r"returned (t\d)", text), ["t2", "t1", "t0"])
        self.assertRegex(
            self.play("q = DelayQueue; A: q.put a 5ms; A: q.poll"),
            "warning: mine:2:1: this step waits out its 5ms.*'version 2'.*A returned a",
        )
        self.assertRegex(
            self.play("q = DelayQueue; A: q.offer a 1h; A: q.poll"),
            "warning: mine:2:1: the time that offer takes is a timeout.*'q.put a 1h'",
        )
        pool = "lock = ReentrantLock; pool = ThreadPoolExecutor 1 1; main: pool.submit job; "
        self.assertIn("lock.owner = worker-1", self.play(pool + "job: lock.lock"))
        self.assertRegex(
            self.play(pool + "main: pool.submit late; late: lock.lock"),
            "lock.owner = late .*The task late is not running, so a new thread",
        )


unittest.main()
