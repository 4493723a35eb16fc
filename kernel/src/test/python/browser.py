"""What the tests in headless Chromium share. The kernelspec must be installed, and the current folder empty."""

import contextlib
import json
import math
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

TITLE = '"></script><img src=x onerror=window.injected=1> & κ'

SPHERE = f"""var sphere = Sphere.of(2);
Points spot = sphere.latLon(new double[1], new double[1]);
Plot.surface(sphere, z -> z.column(1)).view(0, 0).size(300, 300).markers(spot, Color.RED)
    .arrows(sphere.evenPoints(60), Torus.of(2).randomPoints(60, 1).rows())
    .title({json.dumps(TITLE)})"""

# The fraction of a picture that is not white, and the mean position of its red pixels.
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


def wait(what, condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return result


def write_notebook(cells):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    notebook.metadata.kernelspec = {"name": "beltrami", "display_name": "Beltrami", "language": "java"}
    nbformat.write(notebook, "test.ipynb")


@contextlib.contextmanager
def server(module, route, *options):
    """Yields the notebook's address, on loopback. Jupyter's settings and trust are kept in this folder."""
    home = Path("jupyter").absolute()
    folders = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    token = secrets.token_hex()
    process = subprocess.Popen(
        [sys.executable, "-m", module, "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port-retries=1000", *options],
        env={**os.environ, **folders, "JUPYTER_TOKEN": token},
    )

    def description():
        assert process.poll() is None, "the server has ended"
        text = "".join(file.read_text() for file in home.glob("*server-*.json"))
        return text.rstrip().endswith("}") and json.loads(text)

    def listens(port):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    try:
        info = wait("the server", description)
        wait("the server's port", lambda: listens(info["port"]))
        yield f"{info['url']}{route}/test.ipynb?token={token}"
    finally:
        process.terminate()
        process.wait(60)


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
