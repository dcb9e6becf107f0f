"""Headless Chromium with no network but loopback, driven by Browser.java."""

import json
import os
import shutil
import sys

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.wait import WebDriverWait


def program(setting, *names):
    found = os.environ.get(setting) or next(filter(None, map(shutil.which, names)), None)
    return found or sys.exit(f"No {names[0]}: run environment/test, or set {setting}.")


options = webdriver.ChromeOptions()
options.binary_location = program("LIEAVG_CHROMIUM", "chromium", "chromium-browser", "google-chrome")
options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
for flag in (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1200,1000",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
):
    options.add_argument(flag)
if hasattr(os, "geteuid") and os.geteuid() == 0:
    options.add_argument("--no-sandbox")
driver = webdriver.Chrome(service=Service(program("LIEAVG_CHROMEDRIVER", "chromedriver")), options=options)


def visit(url):
    driver.get(url)


def evaluate(expression):
    return driver.execute_script("return " + expression)


def wait(condition):
    guarded = f"(() => {{ try {{ return !!({condition}); }} catch (e) {{ return false; }} }})()"
    WebDriverWait(driver, 180, 0.2).until(lambda _: evaluate(guarded), "Never true: " + condition)


def drag(selector, nth, pixels):
    mouse = webdriver.ActionChains(driver, duration=20)
    mouse.click_and_hold(driver.find_elements("css selector", selector)[nth])
    for _ in range(10):
        mouse.move_by_offset(pixels // 10, 0)
    mouse.release().perform()


def type_over(selector, nth, text):
    field = driver.find_elements("css selector", selector)[nth]
    driver.execute_script("arguments[0].focus(); arguments[0].select()", field)
    webdriver.ActionChains(driver).send_keys(text + webdriver.Keys.ENTER).perform()


def errors():
    return [entry["message"][:500] for entry in driver.get_log("browser") if entry["level"] == "SEVERE"]


def narrow(width):
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)


def screenshot(file, height):
    driver.set_window_size(1200, height)
    driver.save_screenshot(file)


try:
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps(globals()[request.pop("do")](**request)), flush=True)
finally:
    driver.quit()
