"""Runs a notebook in Jupyter Notebook 6, and turns a large mesh. Usage: test_notebook6.py DRAGON."""

import json
import sys

from browser import MEASURE, SPHERE, TITLE, View, chromium, server, wait, write_notebook
from selenium.webdriver.common.by import By


def run_all(browser, address):
    browser.get(address)
    wait("the kernel", lambda: browser.execute_script("return window.Jupyter?.notebook?.kernel?.info_reply.status"))
    browser.find_element(By.LINK_TEXT, "Cell").click()
    browser.find_element(By.ID, "run_all_cells").click()

    def pictures():
        assert not (errors := browser.find_elements(By.CLASS_NAME, "output_error")), errors[0].text
        found = browser.find_elements(By.CSS_SELECTOR, ".output_area img")
        return len(found) == 3 and all(image.get_property("naturalWidth") for image in found) and found

    return wait("three pictures", pictures)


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
    assert not browser.find_elements(By.CSS_SELECTOR, ".output_area script:not([type^='math/tex'])")
    images = browser.find_elements(By.CSS_SELECTOR, ".output_area img")
    assert len(images) == 3
    for image in images:
        wait("a still picture", lambda: image.get_property("naturalWidth") >= 300)


def main(dragon):
    chart = 'Plot.chart("x", "y").line("a", new double[] {0, 1}, new double[] {0, 1}).colour(Color.RED)'
    mesh = f"Mesh.read(Path.of({json.dumps(dragon)})).largestComponent()"
    write_notebook(["Matern.on(Circle.unit())", chart, SPHERE, mesh])
    with server("notebook", "notebooks") as address, chromium() as browser:
        chart, sphere, mesh = run_all(browser, address)
        wait("a formula", lambda: browser.find_elements(By.CSS_SELECTOR, ".output_markdown script[type^='math/tex']"))
        assert browser.execute_script(MEASURE, chart)["red"]
        assert sphere.get_attribute("alt") == f"Figure: {TITLE}"
        turn_the_dragon(View(browser, mesh))
        still_pictures_need_no_scripts(browser)
        assert not browser.execute_script("return window.injected")


if __name__ == "__main__":
    main(sys.argv[1])
