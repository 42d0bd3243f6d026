"""browser.py CLASS: uses web pages in Chromium as a reader would, with a mouse, keys and a finger.

The pages are in the working folder. tests/browser.bats makes those of Report, and tests/figures.bats that of Paper.
"""

import csv
import os
import shutil
import unittest
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys

# Keeps the texts that are on each canvas now, and where they are.
RECORD_LABELS = """
const { fillText, scale } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.scale = function (...factors) {
  this.canvas.labels = [];
  scale.apply(this, factors);
};
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  this.canvas.labels.push({ text, x, y, align: this.textAlign });
  fillText.call(this, text, x, y);
};
"""


def number(text: str) -> float:
    return float(text.replace("−", "-"))


def table(path: str) -> list[dict[str, float]]:
    return [{k: float(v) for k, v in row.items()} for row in csv.DictReader(Path(path).read_text().splitlines())]


class Browser(unittest.TestCase):
    driver: Any

    @classmethod
    def setUpClass(cls) -> None:
        options = webdriver.ChromeOptions()
        options.ignore_local_proxy_environment_variables()
        # Without its cache of pages, Back loads the page anew and restores only the controls.
        flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--disable-back-forward-cache"]
        flags += ["--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND"]
        for flag in flags + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        cls.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)
        cls.addClassCleanup(cls.driver.quit)
        cls.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": RECORD_LABELS})

    def tearDown(self) -> None:
        self.assertEqual([entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"], [])

    def open(self, name: str, phone: bool = False) -> None:
        size = {"width": 390, "height": 700} if phone else {"width": 1280, "height": 900}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {**size, "deviceScaleFactor": 1, "mobile": phone})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": phone})
        self.driver.get(Path(name).resolve().as_uri())

    def find(self, selector: str) -> Any:
        return self.driver.find_element("css selector", selector)

    def value(self, expression: str, *arguments: Any) -> Any:
        return self.driver.execute_script(f"return {expression}", *arguments)

    def settle(self) -> None:
        self.driver.execute_async_script("setTimeout(() => requestAnimationFrame(() => requestAnimationFrame(arguments[0])))")


class Report(Browser):
    def labels(self, selector: str = "#scene") -> list[dict[str, Any]]:
        return list(self.value("document.querySelector(arguments[0]).labels", selector))

    def texts(self) -> list[str]:
        return [label["text"] for label in self.labels()]

    def picture(self) -> str:
        return str(self.value("document.getElementById('scene').toDataURL()"))

    @staticmethod
    def chart(name: str) -> str:
        return f"canvas[aria-label='{name} against time']"

    def reading(self, name: str) -> list[float]:
        """A chart's value, and its time."""
        return [number(part) for part in self.find(f"figure:has({self.chart(name)}) output").text.split(" at t = ")]

    def place(self, name: str, time: str) -> dict[str, float]:
        """The point of the window that is on a chart, above this number of its time axis."""
        box = self.value("(arguments[0].scrollIntoView({block: 'center'}), arguments[0].getBoundingClientRect())", self.find(self.chart(name)))
        tick = next(label for label in self.labels(self.chart(name)) if label["text"] == time)
        return {"x": box["x"] + tick["x"], "y": box["y"] + 60}

    def click(self, point: dict[str, float]) -> None:
        for kind in "mousePressed", "mouseReleased":
            self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, "button": "left", "clickCount": 1, **point})

    def swipe(self, point: dict[str, float], right: float, down: float) -> None:
        for i in range(11):
            at = {"x": point["x"] + right * i / 10, "y": point["y"] + down * i / 10}
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchMove" if i else "touchStart", "touchPoints": [at]})
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def test_each_control_changes_the_picture_and_a_title_stays_text(self) -> None:
        self.open("tank.html")
        self.assertEqual(self.find("h1").text, "<img src=x>")
        self.assertFalse(self.find("#stopped").is_displayed())
        for control, key in ("#mesh", " "), ("#flow", " "), ("#field", Keys.DOWN), ("#scrub", Keys.HOME):
            before = self.picture()
            self.find(control).send_keys(key)
            self.assertTrue(self.picture() != before, control)
        self.assertEqual(self.find("#time").text, "t = 0")

    def test_every_step_can_be_read_though_few_have_a_picture(self) -> None:
        self.open("tank.html")
        self.click(self.place("disc.y", "0.1"))
        self.assertIn("picture at t = 0.08", self.texts())
        for row in table("tank.csv")[5:]:
            value, time = self.reading("disc.y")
            self.assertAlmostEqual(time, row["t"])
            self.assertAlmostEqual(value / row["disc.y"], 1, 5)
            self.find(self.chart("disc.y")).send_keys(Keys.RIGHT)

    def test_after_back_the_picture_agrees_with_the_controls(self) -> None:
        self.open("tank.html")
        self.find("#field").send_keys(Keys.DOWN)
        self.find("#scrub").send_keys(Keys.LEFT * 6)
        self.find("#columns input").click()
        before = self.picture()
        self.open("flat.html")
        self.driver.back()
        self.settle()
        field = self.find("#field option:checked").text
        self.assertIn("pressure", field)
        self.assertIn(field, self.texts())
        self.assertEqual(self.find("#time").text, "t = 0.08")
        self.assertTrue(self.picture() == before)
        self.assertTrue(self.find("#charts figure").is_displayed())

    def test_a_failed_run_says_so(self) -> None:
        self.open("failed.html")
        self.assertRegex(self.find("#stopped").text, "stopped early, at t = 0.02 of 0.1.*gravity")

    def test_a_finger_scrolls_without_changing_the_time(self) -> None:
        self.open("tank.html", phone=True)
        self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 390)
        self.swipe(self.place("disc.y", "0.1"), 0, 0)
        self.assertEqual(self.find("#time").text, "t = 0.1")
        self.swipe(self.place("disc.y", "0.1"), 150, 3)
        self.assertEqual(self.find("#time").text, "t = 0.2")
        point, before = self.place("disc.y", "0.1"), self.value("scrollY")
        self.swipe(point, 8, -150)
        self.assertGreater(self.value("scrollY"), before + 50)
        self.assertEqual(self.find("#time").text, "t = 0.2")

    def test_a_small_change_in_a_large_energy_fills_its_chart(self) -> None:
        self.open("tall.html")
        energies = [row["energy"] for row in table("tall.csv")]
        change = max(energies) - min(energies)
        self.assertLess(change, 1e-5 * abs(energies[0]))
        ticks = [number(label["text"]) for label in self.labels(self.chart("energy")) if label["align"] == "right"]
        self.assertTrue(0.3 * change < max(ticks) - min(ticks) < 1.2 * change, ticks)
        self.assertAlmostEqual(self.reading("energy")[0], energies[-1], delta=change / 100)

    def test_vorticity_in_3d_is_a_magnitude_from_zero(self) -> None:
        self.open("solid.html")
        self.find("#field").send_keys(Keys.END)
        texts = self.texts()
        self.assertEqual(texts[texts.index("z") + 1], "0")
        self.assertIn("vorticity magnitude", texts)
        self.assertEqual(self.value("[data.fields[2].low, data.fields[2].palette]"), [0, "SEQUENTIAL"])

    def test_a_tall_or_a_flat_tank_has_a_scale_on_both_axes(self) -> None:
        for page in "tall.html", "flat.html":
            for phone in False, True:
                self.open(page, phone)
                ticks = self.labels()[: self.texts().index("x")]
                for align, along, spacing in ("center", "x", 15), ("right", "y", 12):
                    places = [tick[along] for tick in ticks if tick["align"] == align]
                    self.assertGreater(len(places), 1)
                    self.assertGreater(abs(places[1] - places[0]), spacing)

    def test_uneven_images_play_at_an_even_rate(self) -> None:
        self.open("tank.html")
        self.find("#scrub").send_keys(Keys.HOME)
        self.value("(window.clock = 0, performance.now = () => clock, 0)")
        self.find("#play").click()
        # The four images take 280 ms, in which the run's time passes from 0 to 0.2.
        for step, picture in (1, 0), (3, 0.08), (5, 0.08), (7, 0.16), (8, 0.16):
            self.value("clock = arguments[0]", 28 * step)
            self.settle()
            self.assertEqual(self.find("#time").text, f"t = {0.02 * step:g}")
            self.assertIn(f"picture at t = {picture}", self.texts())

    def test_a_tank_with_no_body_charts_its_surface(self) -> None:
        self.open("flat.html")
        profile = table("flat.csv")
        for name, row in ("surface: left", profile[0]), ("surface: right", profile[-1]):
            self.assertAlmostEqual(self.reading(name)[0] / row["h"], 1, 5)

    def test_every_column_has_a_meaning(self) -> None:
        for page, least in ("tank.html", 16), ("solid.html", 26):
            self.open(page)
            meanings = self.value("[...document.querySelectorAll('small')].map((note) => note.textContent)")
            self.assertGreaterEqual(len(meanings), least)
            for meaning in meanings:
                self.assertRegex(meaning, "^The [^$]+$")


class Paper(Browser):
    def test_each_claim_leads_to_a_figure(self) -> None:
        self.open("paper.html")
        rows = self.find("#the-claims + table").find_elements("css selector", "tbody tr")
        self.assertEqual(len(rows), 16)
        for row in rows:
            row.find_element("css selector", "a").click()
            box = self.value("document.querySelector('.figure:target img').getBoundingClientRect()")
            self.assertTrue(-1 < box["top"] < 100 < box["height"], row.text)

    def test_on_a_phone_each_figure_can_be_read_or_seen_whole(self) -> None:
        self.open("paper.html", phone=True)
        self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 390)
        scales = self.value("[...document.images].map((image) => image.width / image.naturalWidth)")
        self.assertEqual(len(scales), 23)
        self.assertGreater(min(scales), 0.8)
        self.find("#fig14 label").click()
        self.assertLess(self.find("#fig14 img").size["width"], 390)


if __name__ == "__main__":
    unittest.main()
