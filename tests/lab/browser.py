"""The lab's page in headless Chromium. tools/test-browser runs it."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from lab.study.comparison import Moment
from lab.study.listings import Listings
from lab.study.page import render_run
from lab.study.places import Places
from lab.study.runner import Detail, Runner
from lab.study.scenario import parse
from lab.study.session import Session
from tests.support.chromium import start_chromium

MARKUP = "</script><img src=x onerror=document.title='run'> <!-- & 锁"


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        directory = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        text = Path("lab/scenarios/lock.scenario").read_text()
        (directory / "mine").write_text(f"# {MARKUP}\n{text}# {MARKUP}\n", encoding="utf-8")
        subprocess.run(
            [Path("tools/study").resolve(), "--html", "page.html", "mine"],
            cwd=directory,
            check=True,
            stdout=subprocess.DEVNULL,
        )
        cls.directory = directory
        for arguments in (
            ["recheck.html", "recheck"],
            ["transfer.html", "map-transfer"],
            ["rate.html", "rate-and-delay"],
            ["puzzle.html", "--without", "no_recheck_in_execute"],
        ):
            subprocess.run(
                [Path("tools/study").resolve(), "--html", *arguments],
                cwd=directory,
                check=True,
                stdout=subprocess.DEVNULL,
            )
        cls.browser = cls.enterClassContext(start_chromium())

    def setUp(self):
        self.open("page.html")

    def open(self, name):
        self.browser.get((self.directory / name).as_uri())

    def click(self, selector, text):
        next(
            each
            for each in self.browser.find_elements(By.CSS_SELECTOR, selector)
            if each.text.startswith(text)
        ).click()

    def texts(self, selector):
        return [
            " ".join(each.get_attribute("innerText").split())
            for each in self.browser.find_elements(By.CSS_SELECTOR, selector)
        ]

    def press(self, *keys):
        self.browser.find_element(By.TAG_NAME, "body").send_keys(*keys)
        return self.texts("#position")[0]

    def test_a_table_is_drawn_half_way_through_a_resize(self):
        self.open("transfer.html")
        self.assertEqual(self.press(Keys.END, Keys.LEFT), "12 / 13")
        self.assertEqual(self.texts(".bin.forwarding"), ["4 fwd", "5 fwd", "6 fwd", "7 fwd"])
        self.assertEqual(
            self.texts(".bin.list"),
            ["1 • 1=10 9=91", "2 • 2=20", "3 • 3=30 locked", "6 • 6=60", "14 • 14=141"],
        )

    def test_keys_and_buttons_step_both_ways_and_stop_at_the_ends(self):
        self.assertEqual(self.press(Keys.LEFT), "0 / 9")
        self.assertEqual(self.press(Keys.RIGHT, " ", Keys.RIGHT, Keys.LEFT), "2 / 9")
        self.assertEqual(self.press(Keys.END, Keys.RIGHT), "9 / 9")
        self.browser.find_element(By.ID, "back").click()
        self.assertEqual(self.texts(".current"), ["B lock.unlock"])

    def test_it_draws_the_nodes_and_highlights_what_changed(self):
        self.press(*[Keys.RIGHT] * 4)
        self.assertEqual(
            self.texts(".node"), ["head", "B exclusive WAITING", "C exclusive WAITING"]
        )
        self.assertEqual(self.texts(".node.fresh"), ["C exclusive WAITING"])
        self.assertEqual(self.texts(".chip.changed"), ["C is parked in lock.lock"])

    def test_comments_stay_text_and_nothing_is_fetched(self):
        self.press(Keys.END)
        self.assertEqual([self.browser.title, *self.texts("h1, .note")], [MARKUP] * 3)
        self.assertEqual(self.texts("[src], link"), [])

    def test_a_paused_threads_line_is_lit_in_both_languages_and_what_ran_is_marked(self):
        self.open("recheck.html")
        self.press(Keys.RIGHT, Keys.RIGHT)
        for side, lit, ran, unrun in (
            (".java", "workQueue.offer(command)", "c = ctl.get()", "addWorker"),
            (".cpp", "workQueue_->offer(command)", "control = ctl_.load()", "addWorker"),
        ):
            self.assertRegex("".join(self.texts(f"{side} .lit")), re.escape(lit) + ".* A$")
            self.assertIn(ran, "".join(self.texts(f"{side} .ran")))
            self.assertNotIn(unrun, "".join(self.texts(f"{side} .ran")))
        self.click(".tab", "worker-1")
        self.click(".tab", "getTask")
        self.assertRegex("".join(self.texts(".cpp .lit")), r"take\(\).* worker-1$")

    def test_without_the_jdks_sources_it_shows_the_cpp_alone(self):
        scenario = parse(Path("lab/scenarios/recheck.scenario").read_text(), "recheck")
        with Runner.port("jdk17") as port, Places(port) as places:
            moments = list(map(Moment, Session(scenario, port, Detail.LINES).run()))
            (self.directory / "alone.html").write_text(
                render_run(scenario, moments, places, Listings({}), "jdk17")
            )
        self.open("alone.html")
        self.press(Keys.RIGHT, Keys.RIGHT)
        self.assertEqual((self.texts(".java"), len(self.texts(".cpp .lit"))), ([], 1))

    def test_delays_count_down_and_the_timeline_has_each_run(self):
        self.open("rate.html")
        self.press(*[Keys.RIGHT] * 4)
        self.assertLessEqual({"1s", "2s"}, set(self.texts(".node")))
        self.press(Keys.RIGHT)
        self.assertIn("500ms", self.texts(".node"))
        self.press(Keys.END)
        self.assertEqual(self.texts("#timeline .row"), ["delay 5s 8s 11s", "rate 5s 7s 9s 11s"])

    def test_a_puzzle_is_lost_and_then_won_by_clicking(self):
        self.open("puzzle.html")
        self.assertIn("recheck = ctl_.load()", self.texts(".gone")[0])
        while self.texts(".move"):
            self.click(".move", "")
        self.assertEqual((len(self.texts(".lost")), self.texts(".won")), (1, []))
        self.click(".again", "Start again")
        for thread in "A", "B", "B", "worker-1", "worker-1", "A", "A":
            self.click(".move", thread)
        self.assertRegex(self.texts(".won")[0], "^You have broken it")
        self.assertIn("runState TERMINATED", self.texts(".row"))


if __name__ == "__main__":
    unittest.main()
