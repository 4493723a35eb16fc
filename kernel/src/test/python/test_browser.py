"""Opens a notebook in Jupyter Notebook in headless Chromium, runs it, and turns its 3D view.

Usage: test_browser.py DRAGON. The kernelspec must be installed, and the current folder empty.
"""

import contextlib
import json
import math
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By

TITLE = '"></script><img src=x onerror=window.injected=1> & κ'

# The share of a picture that is not white, and the mean position of its red pixels.
MEASURE = """
const [source] = arguments, canvas = document.createElement('canvas');
const [width, height] = [canvas.width, canvas.height] = [source.clientWidth, source.clientHeight];
const pen = canvas.getContext('2d');
pen.drawImage(source, 0, 0, width, height);
const pixels = pen.getImageData(0, 0, width, height).data;
let covered = 0, red = 0, x = 0, y = 0;
for (let at = 0; at < width * height; at++) {
  const [r, g, b, a] = pixels.subarray(4 * at, 4 * at + 4);
  if (a && r + g + b < 700) covered++;
  if (r > 220 && g + b < 60) { red++; x += at % width + 0.5; y += Math.floor(at / width) + 0.5; }
}
return {covered: covered / width / height, red: red ? [x / red, y / red] : null};
"""

# The mean difference of a channel between a figure's first canvas and the still picture under it.
DIFFERENCE = """
const [figure] = arguments, view = figure.querySelector('canvas'), image = figure.querySelector('img');
const [still, drawn] = [[image, -view.offsetLeft, -view.offsetTop], [view, 0, 0]].map(([source, x, y]) => {
  const canvas = Object.assign(document.createElement('canvas'), {width: view.clientWidth, height: view.clientHeight});
  const pen = canvas.getContext('2d');
  pen.drawImage(source, x, y, source.clientWidth, source.clientHeight);
  return pen.getImageData(0, 0, canvas.width, canvas.height).data;
});
return still.reduce((sum, channel, at) => sum + Math.abs(channel - drawn[at]), 0) / still.length;
"""


def wait(what, condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return result


def write_notebook(dragon):
    cells = [
        'Plot.chart("x", "y").line("a", new double[] {0, 1}, new double[] {0, 1}).colour(Color.RED)',
        "var sphere = Sphere.of(2);\n"
        "Points spot = sphere.latLon(new double[1], new double[1]);\n"
        "Plot.surface(sphere, z -> z.column(1)).view(0, 0).size(300, 300).markers(spot, Color.RED)\n"
        "    .arrows(sphere.evenPoints(60), Torus.of(2).randomPoints(60, 1).rows())\n"
        f"    .title({json.dumps(TITLE)})",
        f"Mesh.read(Path.of({json.dumps(dragon)})).largestComponent()",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    notebook.metadata.kernelspec = {"name": "beltrami", "display_name": "Beltrami", "language": "java"}
    nbformat.write(notebook, "figures.ipynb")


@contextlib.contextmanager
def server():
    """Yields the notebook's address. Jupyter's settings and trust are kept in this folder."""
    home = Path("jupyter").absolute()
    folders = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    token = secrets.token_hex()
    process = subprocess.Popen(
        [sys.executable, "-m", "notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port-retries=1000"],
        env={**os.environ, **folders, "JUPYTER_TOKEN": token},
    )
    try:
        info = wait("the server", lambda: "".join(file.read_text() for file in home.glob("*server-*.json")))
        yield f"{json.loads(info)['url']}notebooks/figures.ipynb?token={token}"
    finally:
        process.terminate()
        process.wait(30)


def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    for flag in flags.split() + ["disable-sync", "window-size=1200,1800", f"user-data-dir={Path('profile').absolute()}"]:
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def run_all(browser, address):
    browser.get(address)
    wait("the kernel", lambda: browser.execute_script("return window.Jupyter?.notebook?.kernel?.info_reply.status"))
    browser.find_element(By.LINK_TEXT, "Cell").click()
    browser.find_element(By.ID, "run_all_cells").click()

    def pictures():
        assert not (errors := browser.find_elements(By.CLASS_NAME, "output_error")), errors[0].text
        found = browser.find_elements(By.CSS_SELECTOR, ".output_area img")
        return len(found) == 3 and all(image.get_property("naturalWidth") for image in found) and found

    return wait("three pictures", pictures, 180)


class View:
    """A figure's first surface, under the mouse."""

    def __init__(self, browser, image):
        self.browser = browser
        self.figure = image.find_element(By.XPATH, "..")
        browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", image)
        ActionChains(browser).move_to_element(image).perform()
        self.canvas = self.figure.find_element(By.TAG_NAME, "canvas")

    def mouse(self):
        return ActionChains(self.browser, duration=0).move_to_element(self.canvas)

    def until(self, what, condition):
        wait(what, lambda: condition(self.browser.execute_script(MEASURE, self.canvas)))

    def until_red_at(self, x, y):
        self.until(f"red at {x}, {y}", lambda seen: seen["red"] and math.dist(seen["red"], (x, y)) < 1.5)

    def difference(self):
        return self.browser.execute_script(DIFFERENCE, self.figure)


def turn_the_sphere(view):
    """Its radius is 142 pixels, and 100 pixels of dragging are a radian."""
    view.mouse().click_and_hold().move_by_offset(50, 0).release().perform()
    view.until_red_at(150 + 142 * math.sin(0.5), 150)
    view.mouse().click_and_hold().move_by_offset(0, 30).release().perform()
    x, y = 142 * math.sin(0.5), 142 * math.cos(0.5) * math.sin(0.3)
    view.until_red_at(150 + x, 150 + y)
    view.mouse().scroll_from_origin(ScrollOrigin.from_element(view.canvas), 0, -200).perform()
    view.until_red_at(150 + math.exp(0.4) * x, 150 + math.exp(0.4) * y)
    view.mouse().click_and_hold().move_by_offset(200, 0).release().perform()
    view.until("the marker to pass behind", lambda seen: seen["red"] is None)
    view.mouse().double_click().perform()
    wait("the sphere's first view", lambda: view.difference() < 1.5)


def turn_the_dragon(view):
    view.mouse().click_and_hold().move_by_offset(120, 20).release().perform()
    view.until("the dragon", lambda seen: seen["covered"] > 0.05)
    assert view.difference() > 3, view.difference()
    view.mouse().double_click().perform()
    wait("the dragon's first view", lambda: view.difference() < 1)


def still_pictures_need_no_scripts(browser):
    """As in a notebook from someone else, whose outputs Jupyter strips of scripts."""
    browser.execute_script("""
        for (const cell of Jupyter.notebook.get_cells()) {
          const saved = cell.toJSON();
          saved.metadata.trusted = false;
          cell.output_area.clear_output();
          cell.fromJSON(saved);
        }""")
    assert not browser.find_elements(By.CSS_SELECTOR, ".output_area script")
    images = browser.find_elements(By.CSS_SELECTOR, ".output_area img")
    assert len(images) == 3
    for image in images:
        wait("a still picture", lambda: image.get_property("naturalWidth") >= 300)


def main(dragon):
    write_notebook(dragon)
    with server() as address, chromium() as browser:
        chart, sphere, mesh = run_all(browser, address)
        assert browser.execute_script(MEASURE, chart)["red"]
        assert sphere.get_attribute("alt") == f"Figure: {TITLE}"
        turn_the_sphere(View(browser, sphere))
        turn_the_dragon(View(browser, mesh))
        still_pictures_need_no_scripts(browser)
        assert not browser.execute_script("return window.injected")


if __name__ == "__main__":
    main(sys.argv[1])
