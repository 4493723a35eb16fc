"""Works through a notebook in JupyterLab, by keyboard and mouse.

Usage: test_jupyterlab.py APP, the folder that jupyterlab/build.sh makes. What the browser showed last is
saved beside that folder, as screenshot.png.
"""

import json
import math
import sys
from pathlib import Path

from browser import SPHERE, TITLE, View, chromium, server, wait, write_notebook
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By

CELLS = {
    "value": 'int kept = 6; System.out.print("κ"); kept * 7',
    "formula": "Matern.on(Circle.unit()).lengthScale(0.25)",
    "surface": SPHERE,
    "error": "1 / (kept - 6)",
    "skipped": "kept = 0;",
    "loop": 'System.out.print("started"); while (true) {}',
    "prompt": "new Scanner(System.in).nextLine() + kept",
    "help": "Matern.nu?",
    "typing": "",
}


# JupyterLab drops completions that take over a second, as they may on a busy machine.
SETTINGS = {
    "@jupyterlab/completer-extension:manager": {"providerTimeout": 180_000},
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False},
}


class Lab:
    """The open notebook, whose cells go by their names in CELLS."""

    def __init__(self, browser, address):
        self.browser = browser
        browser.get(address)
        self.until_ready()

    def until_ready(self):
        script = """
            const session = window.lab?.shell.currentWidget?.sessionContext, kernel = session?.session?.kernel;
            return session?.isReady && !session.isRestarting && kernel?.connectionStatus == 'connected' && kernel.status == 'idle'
                && !document.querySelector('#jupyterlab-splash')"""
        wait("the kernel", lambda: self.browser.execute_script(script))

    def command(self, name):
        """Does what the menu's item would."""
        self.browser.execute_script("lab.commands.execute(arguments[0])", name)

    def cell(self, name):
        return self.browser.execute_script("return lab.shell.currentWidget.content.widgets[arguments[0]].node", list(CELLS).index(name))

    def find(self, selector, cell=None):
        within = self.cell(cell) if cell else self.browser
        return wait(selector, lambda: within.find_elements(By.CSS_SELECTOR, selector))[0]

    def until_shown(self, text, selector=".jp-OutputArea", cell=None):
        script = "return [...(arguments[1] ?? document).querySelectorAll(arguments[0])].map(node => node.textContent).join()"
        wait(f"{text!r} in {selector}", lambda: text in self.browser.execute_script(script, selector, cell and self.cell(cell)))

    def edit(self, cell):
        self.browser.execute_script("lab.shell.currentWidget.content.activeCellIndex = arguments[0]", list(CELLS).index(cell))
        editor = self.find(".cm-content", cell)

        def has_the_keyboard():
            self.command("notebook:enter-edit-mode")
            return self.browser.switch_to.active_element == editor

        wait("the cursor", has_the_keyboard)

    def type(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def run(self, cell):
        self.edit(cell)
        self.type(Keys.CONTROL, Keys.ENTER)


def run_all_stops_at_an_error(lab):
    lab.command("notebook:run-all-cells")
    lab.until_shown("κ", cell="value")
    lab.until_shown("42", cell="value")
    lab.until_shown("ArithmeticException: / by zero", cell="error")
    for cell, number in [("error", "[4]"), ("skipped", "[ ]"), ("help", "[ ]")]:
        lab.until_shown(number, ".jp-InputPrompt", cell)


def a_formula_is_typeset(lab):
    lab.find("mjx-container mjx-math", "formula")
    lab.until_shown("lengthScale0.25", "table", "formula")
    assert not lab.cell("formula").find_elements(By.CSS_SELECTOR, "mjx-merror")
    assert "$$" not in lab.cell("formula").text


def a_surface_turns(lab):
    """Its radius is 142 pixels, and 100 pixels of dragging are a radian."""
    image = lab.find(".jp-OutputArea img", "surface")
    wait("the picture", lambda: image.get_property("naturalWidth"))
    assert image.get_attribute("alt") == f"Figure: {TITLE}"
    view = View(lab.browser, image)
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
    assert not lab.browser.execute_script("return window.injected")


def an_interrupt_keeps_the_variables(lab):
    lab.run("loop")
    lab.until_shown("started", cell="loop")
    lab.command("kernelmenu:interrupt")
    lab.until_shown("Interrupted", cell="loop")
    lab.until_shown("[5]", ".jp-InputPrompt", "loop")
    lab.run("prompt")
    lab.find(".jp-Stdin-input", "prompt").send_keys("typed", Keys.ENTER)
    lab.until_shown("typed6", cell="prompt")


def names_are_completed_and_explained(lab):
    lab.run("help")
    lab.until_shown("Matern.nu(double", cell="help")
    lab.edit("typing")
    lab.type("sphere.")
    lab.type(Keys.TAB)
    lab.until_shown("randomPoints(", ".jp-Completer:not(.lm-mod-hidden)")
    lab.type("randomP")
    lab.until_shown("randomPoints(", ".jp-Completer-item.jp-mod-active")
    lab.type(Keys.ENTER)
    lab.until_shown("sphere.randomPoints(", ".cm-content", "typing")
    lab.type(Keys.SHIFT, Keys.TAB)
    lab.until_shown("randomPoints(int", ".jp-Tooltip")


def a_restart_forgets_the_variables(lab):
    lab.type(Keys.ESCAPE)
    lab.browser.execute_script("return lab.shell.currentWidget.sessionContext.restartKernel()")
    lab.until_ready()
    lab.run("error")
    lab.until_shown("cannot find symbol", cell="error")


def main(app):
    write_notebook(CELLS.values())
    Path("app_settings").mkdir()
    Path("app_settings/overrides.json").write_text(json.dumps(SETTINGS))
    folders = {
        **{kind: app / kind for kind in ["static", "schemas", "themes"]},
        "templates": app / "static",
        **{kind: Path(kind).absolute() for kind in ["app_settings", "user_settings", "workspaces"]},
    }
    options = [f"--LabServerApp.{kind}_dir={folder}" for kind, folder in folders.items()]
    with server("jupyterlab_server", "lab/tree", *options) as address, chromium() as browser:
        browser.set_script_timeout(180)
        try:
            lab = Lab(browser, address)
            run_all_stops_at_an_error(lab)
            a_formula_is_typeset(lab)
            a_surface_turns(lab)
            an_interrupt_keeps_the_variables(lab)
            names_are_completed_and_explained(lab)
            a_restart_forgets_the_variables(lab)
        except Exception:
            errors = [entry["message"] for entry in browser.get_log("browser") if entry["level"] == "SEVERE"]
            print(*dict.fromkeys(errors), sep="\n")
            raise
        finally:
            browser.save_screenshot(str(app.parent / "screenshot.png"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
