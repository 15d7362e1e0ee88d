"""The page in Chromium, over the real program and a real broker. The tests tell one story, in order."""
import json
import os
import random
import socket
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path
from typing import Any

from selenium.webdriver.common.keys import Keys

from rig import Background, Browser, eventually, free_port, installed

TACIT = os.environ["TACIT_PROGRAM"]
VEHICLE = "<img src=x onerror=document.title=1>"
SIGNAL = "<u>rpm</u></script>"
MODE = "<i>CRUISE&amp;"
INJECTED = "img, u, i"
NORMAL_FLIGHTS = 8


class PageTest(unittest.TestCase):
    folder: Path
    broker: str
    daemon: Background
    url: str
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.tacit("simulate", "--out", ".", "--flights", str(NORMAL_FLIGHTS), "--fault", "engine")
        for flight in cls.folder.glob("*-0*.csv"):
            flight.write_text(flight.read_text().replace("rpm", SIGNAL).replace("CRUISE", MODE))
        port = free_port()
        (cls.folder / "broker.conf").write_text(
            f"listener {port} 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\n")
        cls.start("broker", installed("mosquitto"), "-c", "broker.conf")
        eventually(lambda: socket.create_connection(("127.0.0.1", port)), lambda: "the broker").close()
        cls.broker = f"tcp://127.0.0.1:{port}"
        (cls.folder / "tacit.toml").write_text(f"[learning]\nmin_flights = {NORMAL_FLIGHTS}\n")
        cls.daemon = cls.start("daemon", TACIT, "run", "--config", "tacit.toml", "--broker", cls.broker,
                               "--http", "127.0.0.1:0", "--relearn-every", "1s")
        cls.url = cls.daemon.said(r"http://[\d.:]+/")
        cls.browser = Browser(cls.folder)
        cls.addClassCleanup(cls.browser.driver.quit)

    @classmethod
    def start(cls, name: str, *command: str) -> Background:
        process = Background(list(command), cls.folder / f"{name}.log")
        cls.addClassCleanup(process.stop)
        return process

    @classmethod
    def tacit(cls, *arguments: str, status: int = 0) -> None:
        done = subprocess.run([TACIT, *arguments], cwd=cls.folder, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr

    def replay(self, vehicle: str, *logs: str) -> None:
        self.tacit("replay", *logs, "--broker", self.broker, "--vehicle", vehicle, "--speed", "max")

    def api(self, path: str) -> Any:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{self.url}api/{path}") as answer:
            return json.load(answer)

    def shows_as_text(self, *texts: str) -> None:
        self.browser.shows(*texts)
        self.assertEqual(self.browser.all(INJECTED), [])

    def tearDown(self) -> None:
        self.assertEqual(self.browser.errors(), [])

    def test_1_an_empty_page_follows_learning(self) -> None:
        self.browser.driver.get(self.url)
        self.browser.shows("Waiting for telemetry", self.broker)
        logs = sorted(path.name for path in self.folder.glob("normal-*.csv"))
        self.replay(VEHICLE, *logs[:2])
        self.shows_as_text(VEHICLE, "No rules yet", "25% of what is needed")
        self.replay(VEHICLE, *logs[2:])
        self.browser.shows(f"rules learned from {NORMAL_FLIGHTS} flights")
        # The page reads the database, which has the rules a moment before the monitors do.
        self.daemon.said("monitoring with rule set")

    def test_2_an_alert_is_plotted_and_handled_by_keyboard(self) -> None:
        page = self.browser
        self.replay(VEHICLE, "engine-001.csv")
        eventually(lambda: any(flight["alerts"] and flight["ended"] for flight in self.api("flights")),
                   lambda: "the faulty flight to end")
        alert = self.api("alerts")[-1]
        page.use("nav a", "Alerts")
        page.use(f"a[href$='{alert['id']}']")
        page.find("h1", alert["text"].split("; in ")[0])
        self.shows_as_text(VEHICLE, MODE, "threshold")
        self.assertGreater(page.find(".plot .breach").rect["width"], 0)
        page.use(".charts")
        page.press(Keys.ARROW_RIGHT)
        page.find(".reading")

        page.use("button", "Acknowledge")
        page.shows("The alert is acknowledged")
        page.use("button", "Mute rule")
        page.shows("Unmute rule")
        page.find("button", "Mark flight normal").click()
        page.confirm()
        page.find("button", "Marked normal")
        after = self.api(f"alerts/{alert['id']}")
        self.assertTrue(after["alert"]["acknowledged"] and after["flight"]["marked_normal"])
        self.assertEqual(self.api("status")["open_alerts"], 0)

    def test_3_a_flight_has_a_timeline(self) -> None:
        page = self.browser
        page.use("nav a", "Flights")
        page.find("a", "Flight #1").click()
        page.find(".plot")
        for left in reversed(range(len(page.all(".chip")))):
            page.use(".chip")
            eventually(lambda: len(page.all(".chip")) == left, lambda: "the signal to go")
        page.find("option", SIGNAL).click()
        page.find("option", "mode").click()
        page.find(".plot figcaption", SIGNAL)
        self.shows_as_text(VEHICLE, MODE, SIGNAL)

    def test_4_rules_are_searched_drawn_exported_and_rolled_back(self) -> None:
        page = self.browser
        page.use("nav a", "Rules")
        page.shows("Laws", "Put to the test in")
        page.find(".tabs a", "All rules").click()
        page.find("input[type=search]").send_keys("<u>rpm")
        eventually(lambda: {SIGNAL in rule.text for rule in page.all(".rules li")} == {True}, page.text)
        page.find(".rules a").click()
        self.shows_as_text(SIGNAL, "Enforced", "Learned", "Evidence", "added")
        page.driver.back()
        page.find(".tabs a", "Phases").click()
        page.find(".automaton .state")
        self.shows_as_text(MODE)

        page.use("summary", "Export")
        page.use("button", "C99 monitor")
        eventually(lambda: any("tacit_tick" in path.read_text() for path in self.folder.glob("tacit-*.c")),
                   lambda: "the download")
        page.find(".tabs a", "Versions").click()
        page.find("tr[data-key='1'] button", "Roll back").click()
        page.confirm()
        page.shows("A copy of version 1 is now active")

    def test_5_the_page_says_when_the_daemon_is_gone(self) -> None:
        self.assertEqual(self.daemon.stop(), 0)
        self.browser.shows("No connection", "may be out of date")

    def test_6_a_database_is_served_behind_a_token(self) -> None:
        (self.folder / "token").write_text("0123456789abcdef\n")
        (self.folder / "serve.toml").write_text('[http]\ntoken_file = "token"\n')
        server = self.start("serve", TACIT, "serve", "--config", "serve.toml", "--http", "127.0.0.1:0")
        self.browser.driver.get(server.said(r"http://[\d.:]+/"))
        self.browser.find("input[name=token]").send_keys("wrong", Keys.ENTER)
        self.browser.shows("not accepted")
        self.browser.find("input[name=token]").clear()
        self.browser.find("input[name=token]").send_keys("0123456789abcdef", Keys.ENTER)
        self.shows_as_text("Database only", VEHICLE)
        self.assertEqual(server.stop(), 0)

    def test_7_a_report_needs_no_server(self) -> None:
        page = self.browser
        self.tacit("simulate", "--out", "more", "--flights", "0", "--fault", "lost-sensor:rpm")
        log = self.folder / "more" / "lost-sensor-001.csv"
        log.write_text(log.read_text().replace("rpm", SIGNAL).replace("CRUISE", MODE))
        self.tacit("check", str(log), "--report", "report.html", status=1)
        page.driver.get((self.folder / "report.html").as_uri())
        page.find("td a", SIGNAL).click()
        page.find(".plot .breach")
        self.shows_as_text(SIGNAL, MODE)
        self.assertNotIn("Acknowledge", page.text())
        page.find("a", "Flight #").click()
        page.find(".plot figcaption", SIGNAL)

    def test_8_a_report_says_what_it_could_not_check(self) -> None:
        log = self.folder / "renamed.csv"
        log.write_text((self.folder / "normal-001.csv").read_text().replace("airspeed", "ias"))
        self.tacit("check", str(log), "--report", "partial.html")
        self.browser.driver.get((self.folder / "partial.html").as_uri())
        self.browser.shows("Not fully checked")
        self.browser.use("a", "Flight #")
        self.browser.shows("it lacks", "airspeed")

    def test_9_a_trend_is_drawn_flight_by_flight(self) -> None:
        logs = self.folder / "wear"
        logs.mkdir()
        dice = random.Random(1)
        for flight in range(20):
            rows = ["time,motor1,motor2,motor3,motor4"]
            for tick in range(150):
                wear = [0, 0, 2 * max(0, flight - 8), 0]
                motors = [f"{500 + extra + dice.gauss(0, 9):.1f}" for extra in wear]
                rows.append(",".join([str(tick / 5), *motors]))
            (logs / f"{flight:02}.csv").write_text("\n".join(rows))
        self.tacit("mine", "wear", "--vehicle", VEHICLE, "--db", "wear.db")
        server = self.start("wear", TACIT, "serve", "--db", "wear.db", "--http", "127.0.0.1:0")
        self.browser.driver.get(server.said(r"http://[\d.:]+/"))
        self.browser.use("nav a", "Trends")
        self.shows_as_text(VEHICLE, "Motor 3 is working")
        self.assertEqual(len(self.browser.all(".plot .dot")), 20)


if __name__ == "__main__":
    unittest.main(failfast=True)
