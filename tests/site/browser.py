"""The site at $JUC_SITE, opened from files in headless Chromium. tools/test-docs runs it."""

import os
import re
import unittest
from pathlib import Path

from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.support.chromium import start_chromium

SITE = Path(os.environ["JUC_SITE"]).absolute()
CHAPTER = "docs/guide/10-4-execute.html"
POOL = "java/ThreadPoolExecutor.html"
LAPTOP, PHONE = 1366, 390


class InBrowser(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = cls.enterClassContext(start_chromium())

    def open(self, address, width=LAPTOP):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 768, "deviceScaleFactor": 1, "mobile": False})
        self.browser.get(f"{SITE.as_uri()}/{address}")

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def evaluate(self, expression):
        return self.browser.execute_script(f"return {expression}")

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def wait_for(self, condition):
        WebDriverWait(self.browser, 60, 0.05).until(lambda _: condition())

    def wait_for_page(self, address):
        self.wait_for(lambda: self.browser.current_url == f"{SITE.as_uri()}/{address}")


class Search(InBrowser):
    def hits(self, query):
        self.find("#site-query").clear()
        self.find("#site-query").send_keys(query)
        self.wait_for(lambda: re.search("found|Nothing", self.find("#site-status").text))
        return [each.removeprefix(f"{SITE.as_uri()}/") for each in
                self.evaluate("[...document.querySelectorAll('#site-hits a')].map(a => a.href)")]

    def test_the_obvious_hit_comes_first(self):
        self.open(CHAPTER)
        for query, first in {
                "addworker": f"{POOL}#addWorker-", "addWo": f"{POOL}#addWorker-",
                "add worker": f"{POOL}#addWorker-", "ctl": f"{POOL}#ctl$",
                "Worker": f"{POOL}#Worker$", "take": "Queue.html#take--",
                "workerexit": f"{POOL}#processWorkerExit", "count_bits": f"{POOL}#COUNT_BITS",
                "DelayQueue.take": "java/DelayQueue.html#take--", "tpe execute": f"{POOL}#execute",
                "FutureTask#get()": "java/FutureTask.html#get-", "ThreadPoolExecutor": f"{POOL}$",
                "aqs": "java/AbstractQueuedSynchronizer.html$", "addWaiter": "jdk8.html#addWaiter",
                "deadlock": "scenarios/deadlock.html",
                "why a thread pool": "guide/10-thread-pool.html",
                "execute misconceptions": f"{CHAPTER}#misconceptions"}.items():
            with self.subTest(query):
                self.assertRegex(self.hits(query)[0], first)

    def test_a_jdk8_name_leads_to_the_member(self):
        self.open("index.html")
        hits = self.hits("CAPACITY")
        self.assertEqual(hits[0], f"{POOL}#COUNT_MASK")
        self.assertNotIn(f"{POOL}#ctl", hits)

    def test_every_entry_leads_somewhere(self):
        self.open("index.html")
        self.hits("a")
        ids = {}
        for address in self.evaluate("searchEntries.map(entry => entry.address)"):
            page, _, anchor = address.partition("#")
            if page not in ids:
                ids[page] = {"", *re.findall(r'\bid="([^"]*)"', (SITE / page).read_text())}
            self.assertTrue(anchor in ids[page], address)

    def test_the_index_loads_late_and_a_quick_typist_does_not_notice(self):
        self.open(CHAPTER)
        self.assertFalse(self.evaluate("'lunr' in window || 'searchEntries' in window"))
        self.press("/", "ctl", Keys.ENTER)
        self.wait_for_page(f"{POOL}#ctl")

    def test_keys_and_the_mouse_choose_a_hit(self):
        self.open("index.html")
        hits = self.hits("take")
        self.press(Keys.ESCAPE)
        self.assertFalse(self.find("#site-results").is_displayed())
        self.hits("take")
        self.press(Keys.DOWN, Keys.DOWN, Keys.UP, Keys.ENTER)
        self.wait_for_page(hits[1])
        self.hits("take")
        self.find("#site-hit-2").click()
        self.wait_for_page(hits[2])

    def test_odd_queries_are_only_text(self):
        self.open("index.html")
        for query in "<zzzz>", "*:^~", "qqqq:":
            self.assertEqual(self.hits(query), [])
            self.assertIn(query, self.find("#site-status").text)


class Sidebar(InBrowser):
    def test_it_marks_the_current_page_and_leads_to_every_scenario(self):
        for address, title in ((CHAPTER, "10.4 execute"), ("scenarios/deque.html", "deque"),
                               ("readme.html", "README"), ("index.html", "Start here")):
            self.open(address, 1920)
            self.assertEqual(self.find("#site-sidebar [aria-current]").text, title)
        for path in Path("lab/scenarios").glob("*.scenario"):
            self.find(f'#site-sidebar [href="scenarios/{path.stem}.html"]')

    def test_it_starts_folded_where_there_is_no_room_and_the_button_turns_that_round(self):
        for address, width, shown in ((CHAPTER, LAPTOP, True), (CHAPTER, PHONE, False),
                                      (POOL, LAPTOP, False), (POOL, 1920, True)):
            self.open(address, width)
            for expected in shown, not shown:
                self.assertEqual(self.find("#site-sidebar [aria-current]").is_displayed(), expected)
                self.assertEqual(self.find("#site-menu").get_attribute("aria-expanded"),
                                 str(expected).lower())
                self.find("#site-menu").click()

    def test_escape_closes_the_menu(self):
        self.open("index.html", PHONE)
        self.find("#site-menu").click()
        self.press(Keys.ESCAPE)
        self.assertFalse(self.find("#site-sidebar").is_displayed())

    def test_no_page_is_wider_than_a_phone(self):
        pages = [*SITE.glob("*.html"), *SITE.glob("docs/**/*.html"), POOL, "java/index.html",
                 "scenarios/index.html", "scenarios/pool-life.html", "source/juc/thread.h.html"]
        for page in pages:
            with self.subTest(page):
                self.open(page, PHONE)
                self.assertLessEqual(self.evaluate("document.documentElement.scrollWidth"),
                                     self.evaluate("document.documentElement.clientWidth"))


class Themes(InBrowser):
    def prefer(self, theme):
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": theme}]})

    def setUp(self):
        self.prefer("light")
        self.open(CHAPTER)
        self.browser.execute_script("localStorage.clear()")
        self.open(CHAPTER)

    def is_dark(self, selector="body", colour="background-color"):
        red, *_ = re.findall(r"\d+", self.find(selector).value_of_css_property(colour))
        return int(red) < 100

    def test_it_follows_the_system_and_so_does_the_code(self):
        self.assertEqual([self.is_dark(), self.is_dark(".code .k", "color")], [False, True])
        self.prefer("dark")
        self.wait_for(self.is_dark)
        self.assertEqual(self.find("html").get_attribute("data-theme"), "dark")
        self.assertFalse(self.is_dark(".code .k", "color"))

    def test_the_choice_reaches_the_embedded_lab_other_pages_and_the_reference(self):
        self.find("#site-theme").click()
        self.evaluate("document.querySelector('iframe').scrollIntoView()")
        self.browser.switch_to.frame(self.find("iframe"))
        self.wait_for(lambda: self.is_dark("#steps"))
        for address in "index.html", "reference/annotated.html":
            self.open(address)
            self.assertTrue(self.is_dark())

    def test_light_can_be_chosen_on_a_dark_system(self):
        self.prefer("dark")
        self.open("index.html")
        self.find("#site-theme").click()
        for address in CHAPTER, "reference/annotated.html":
            self.open(address)
            self.assertFalse(self.is_dark())


class Chapters(InBrowser):
    def count(self, selector):
        return self.evaluate(f"document.querySelectorAll('{selector}').length")

    def test_every_diagram_is_drawn(self):
        sources = {path.stem: path.read_text().count("```mermaid\n")
                   for path in Path("docs/guide").glob("*.md")}
        self.assertTrue(any(sources.values()))
        for name in filter(sources.get, sources):
            with self.subTest(name):
                self.open(f"docs/guide/{'index' if name == 'README' else name}.html")
                self.wait_for(lambda: not self.count(".diagram:not([data-drawn], [data-failure])"))
                self.assertIsNone(self.evaluate(
                    "document.querySelector('[data-failure]')?.dataset.failure"))
                self.assertEqual(self.count(".diagram > svg"), sources[name])

    def test_an_excerpt_has_its_java_level_beside_it(self):
        self.open(CHAPTER)
        java, cpp = (next(line for line in self.browser.find_elements(
            By.CSS_SELECTOR, f".excerpt .{side} > .ln") if "isRunning(recheck)" in line.text)
            for side in ("java", "cpp"))
        self.assertEqual(java.location["y"], cpp.location["y"])
        self.assertLess(java.location["x"], cpp.location["x"])

    def test_an_answer_is_hidden_until_it_is_asked_for(self):
        self.open(CHAPTER)
        answer = self.find("#exercises ~ details > p")
        self.assertFalse(answer.is_displayed())
        self.evaluate("document.querySelector('#exercises ~ details > summary').click()")
        self.assertTrue(answer.is_displayed())


class SideBySide(InBrowser):
    ROW = "#execute-Runnable-"

    def line(self, side, text, row=ROW):
        return next(each for each in self.browser.find_elements(By.CSS_SELECTOR,
                                                                f"{row} .{side} > .ln")
                    if text in each.get_attribute("textContent"))

    def click(self, element):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def test_partners_stand_level_and_light_up_together(self):
        self.open(POOL + self.ROW)
        java, cpp = (self.line(side, "isRunning(recheck)") for side in ("java", "cpp"))
        self.assertEqual(java.location["y"], cpp.location["y"])
        ActionChains(self.browser).move_to_element(java).perform()
        self.assertEqual(self.browser.find_elements(By.CSS_SELECTOR, ".lit"), [java, cpp])

    def test_a_port_only_line_says_why_and_can_be_hidden(self):
        self.open(POOL + self.ROW)
        extra = self.line("cpp", "InFlight::Scope")
        self.assertIn("port-only.html#safe-destruction",
                      extra.find_element(By.CLASS_NAME, "why").get_attribute("href"))
        for shown in False, True:
            self.find("#hide-extra").click()
            self.assertEqual(extra.is_displayed(), shown)
            self.assertTrue(self.line("cpp", "isRunning(recheck)").is_displayed())

    def test_a_helper_opens_in_place_and_a_call_leads_to_its_row(self):
        self.open(POOL + self.ROW)
        self.click(self.line("cpp", "InFlight::Scope").find_element(By.TAG_NAME, "button"))
        self.assertIn("isLostInFork", self.find(f"{self.ROW} .helper").text)
        self.click(self.line("java", "addWorker(command, true)").find_element(By.TAG_NAME, "a"))
        self.wait_for_page(f"{POOL}#addWorker-Runnable-boolean-")

    def test_the_algorithm_comes_first_with_its_commentary_folded(self):
        self.open(POOL)
        self.assertRegex(self.find("h1").text, r"JDK 17\.\d")
        self.assertEqual(self.evaluate("document.querySelector('h2 + .row').id"), self.ROW[1:])
        self.assertEqual(self.find(f"{self.ROW} details").text, "Javadoc")
        self.assertIn("CAPACITY", self.find("#COUNT_MASK .jdk8").text)

    def test_the_switch_to_jdk8_keeps_the_row(self):
        self.open("java/AbstractQueuedSynchronizer.html#release-int-")
        self.wait_for(lambda: self.evaluate("scrollY") > 0)
        self.find("#other-version").click()
        self.wait_for_page("java/AbstractQueuedSynchronizer-jdk8.html#release-int-")
        self.assertTrue(self.line("cpp", "unparkSuccessor", "#release-int-").is_displayed())


if __name__ == "__main__":
    unittest.main()
