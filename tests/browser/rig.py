"""A headless Chromium, and the processes that a test of the page starts."""
import os
import re
import shutil
import socket
import subprocess
import time
from pathlib import Path
from typing import Any, Callable, Optional, TypeVar

from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

T = TypeVar("T")

PATIENCE_SECONDS = int(os.environ.get("TACIT_TEST_PATIENCE", "180"))
CHROMIUM_FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1280,900",
]


def eventually(attempt: Callable[[], Optional[T]], describe: Callable[[], str]) -> T:
    """The first result of `attempt` that is true."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        try:
            if result := attempt():
                return result
        except (StaleElementReferenceException, ConnectionRefusedError):
            pass
        time.sleep(0.1)
    raise AssertionError(f"gave up waiting for {describe()}")


def installed(program: str) -> str:
    path = shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin")
    if path is None:
        raise RuntimeError(f"{program} is not installed; run scripts/install-deps")
    return path


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Background:
    """A process whose output goes to `log`."""

    def __init__(self, command: list[str], log: Path) -> None:
        self.log = log
        with log.open("w") as output:
            self.process = subprocess.Popen(command, stdout=output, stderr=output, cwd=log.parent)

    def said(self, pattern: str) -> str:
        """Waits for the output to match, and returns the matching text."""
        def search() -> Optional[re.Match[str]]:
            assert self.process.poll() is None, self.log.read_text()
            return re.search(pattern, self.log.read_text())
        return eventually(search, lambda: f"{pattern} in:\n{self.log.read_text()}").group()

    def stop(self) -> int:
        self.process.terminate()
        return self.process.wait(PATIENCE_SECONDS)


class Browser:
    def __init__(self, downloads: Path) -> None:
        options: Any = Options()  # Selenium is only partly typed.
        options.binary_location = installed("chromium")
        for flag in CHROMIUM_FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        self.driver: Any = WebDriver(service=Service(installed("chromedriver")), options=options)

    def text(self) -> str:
        return str(self.driver.execute_script("return document.body.innerText"))

    def shows(self, *texts: str) -> None:
        eventually(lambda: all(text in self.text() for text in texts), lambda: f"{texts} in:\n{self.text()}")

    def all(self, selector: str) -> list[Any]:
        return list(self.driver.find_elements(By.CSS_SELECTOR, selector))

    def find(self, selector: str, text: str = "") -> Any:
        """Waits for an element that contains `text`."""
        script = ("return [...document.querySelectorAll(arguments[0])].find((element) => "
                  "element.textContent.replaceAll('\\u00a0', ' ').includes(arguments[1]))")

        def search() -> Any:
            return self.driver.execute_script(script, selector, text)
        return eventually(search, lambda: f"{selector} with {text!r} in:\n{self.text()}")

    def press(self, *keys: str) -> None:
        chain: Any = ActionChains
        chain(self.driver).send_keys(*keys).perform()

    def use(self, selector: str, text: str = "") -> None:
        """Works a link or a button by keyboard alone: Tab until it has the focus, then Enter."""
        def focused() -> bool:
            target = self.find(selector, text)
            for _ in range(100):
                if self.driver.switch_to.active_element == target:
                    return True
                self.press(Keys.TAB)
            return False
        eventually(focused, lambda: f"the focus to reach {selector} with {text!r}")
        self.press(Keys.ENTER)

    def confirm(self) -> None:
        self.driver.switch_to.alert.accept()

    def errors(self) -> list[str]:
        """Exceptions, and whatever the content security policy blocked, since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["source"] != "network"]
