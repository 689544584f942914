"""The lab's page in headless Chromium. tools/test-browser runs it."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from tests.support.chromium import start_chromium

MARKUP = "</script><img src=x onerror=document.title='run'> <!-- & 锁"


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        directory = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        text = Path("lab/scenarios/lock.scenario").read_text()
        (directory / "mine").write_text(f"# {MARKUP}\n{text}# {MARKUP}\n", encoding="utf-8")
        subprocess.run([Path("tools/study").resolve(), "--html", "page.html", "mine"],
                       cwd=directory, check=True, stdout=subprocess.DEVNULL)
        cls.page = directory / "page.html"
        cls.browser = cls.enterClassContext(start_chromium())

    def setUp(self):
        self.browser.get(self.page.as_uri())

    def texts(self, selector):
        return [" ".join(each.text.split())
                for each in self.browser.find_elements(By.CSS_SELECTOR, selector)]

    def press(self, *keys):
        self.browser.find_element(By.TAG_NAME, "body").send_keys(*keys)
        return self.texts("#position")[0]

    def test_keys_and_buttons_step_both_ways_and_stop_at_the_ends(self):
        self.assertEqual(self.press(Keys.LEFT), "0 / 9")
        self.assertEqual(self.press(Keys.RIGHT, " ", Keys.RIGHT, Keys.LEFT), "2 / 9")
        self.assertEqual(self.press(Keys.END, Keys.RIGHT), "9 / 9")
        self.browser.find_element(By.ID, "back").click()
        self.assertEqual(self.texts(".current"), ["B lock.unlock"])

    def test_it_draws_the_nodes_and_highlights_what_changed(self):
        self.press(*[Keys.RIGHT] * 4)
        self.assertEqual(self.texts(".node"),
                         ["head", "B exclusive WAITING", "C exclusive WAITING"])
        self.assertEqual(self.texts(".node.fresh"), ["C exclusive WAITING"])
        self.assertEqual(self.texts(".chip.changed"), ["C WAITING in lock.lock"])

    def test_comments_stay_text_and_nothing_is_fetched(self):
        self.press(Keys.END)
        self.assertEqual([self.browser.title, *self.texts("h1, .note")], [MARKUP] * 3)
        self.assertEqual(self.texts("[src], link"), [])


if __name__ == "__main__":
    unittest.main()
