import importlib.util

import networkx as nx
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

import matroidal as mt
from matroidal_report import Page

HOSTILE = '</script><script>window.ran = 1</script><img src=x onerror="window.ran = 1">'


def square(names="abcd"):
    """A square with both diagonals, on which each of two swaps gains."""
    graph = nx.MultiGraph()
    for name, place in zip(names, [(0, 0), (1, 0), (1, 1), (0, 1)], strict=True):
        graph.add_node(name, pos=place)
    costs = {(0, 1): (1, 9), (1, 2): (1, 8), (2, 3): (1, 1), (3, 0): (9, 1), (0, 2): (8, 2)}
    for (u, v), (now, later) in costs.items():
        graph.add_edge(names[u], names[v], now=now, later=later)
    matroid = mt.matroid("graphic", graph=graph)
    return mt.problem("recoverable", matroid=matroid, first_cost="now", second_cost="later", k=1)


@pytest.fixture
def visit(browser, tmp_path):
    def open_page(result):
        mt.write(result, tmp_path / "plan.html")
        browser.get((tmp_path / "plan.html").as_uri())
        WebDriverWait(browser, 60).until(lambda _: browser.find_elements(*css("[data-ready]")))
        return browser

    yield open_page
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def css(selector):
    return "css selector", selector


def text(page, selector):
    return page.find_element(*css(selector)).text


def slide(page):
    """Move the slider one step, and say whether the map's pixels changed."""
    area = page.find_element(*css("#map"))
    before = area.screenshot_as_png
    page.find_element(*css("#slider")).send_keys(Keys.RIGHT)
    return WebDriverWait(page, 20).until(lambda _: area.screenshot_as_png != before)


def test_the_page_shows_the_summary_and_the_changes(visit):
    plan = mt.solve(square())
    page = visit(plan)
    assert f"Objective: {plan.objective}" in text(page, "aside")
    assert "added (1)" in text(page, "#legend")
    assert [row.split()[0] for row in text(page, "#changes table").splitlines()] == [
        "dropped",
        "added",
    ]


def test_the_slider_over_k_changes_the_map(visit):
    frontier = mt.frontier(square())
    page = visit(frontier)
    assert text(page, "#caption") == f"k = 0: objective {frontier.objectives[0]}"
    assert "added" not in text(page, "#legend")
    assert slide(page)
    assert text(page, "#caption") == f"k = 1: objective {frontier.objectives[1]}"
    assert "added (1)" in text(page, "#legend")


def test_the_slider_steps_through_a_schedule(visit):
    path = [("a", "b", 0), ("b", "c", 0), ("c", "d", 0)]
    problem = mt.problem("build-order", matroid=square().matroid, cost="later", existing=path)
    page = visit(mt.solve(problem))
    assert slide(page)
    assert text(page, "#legend").splitlines() == ["kept (3)", "unused (2)"]


def test_a_click_on_the_map_shows_the_link(visit):
    page = visit(mt.solve(square()))
    # The diagonal runs through the middle of the map, below the toolbar.
    area = page.find_element(*css("#map"))
    ActionChains(page).move_to_element_with_offset(area, 0, 15).click().perform()
    WebDriverWait(page, 20).until(lambda _: text(page, "#element h2"))
    assert text(page, "#element h2").startswith("a – c")
    assert "later 2" in text(page, "#element table")


def test_a_name_with_a_script_stays_text(visit):
    page = visit(mt.solve(square([HOSTILE, "b", "c", "d"])))
    page.find_element(*css("#changes button")).click()
    assert page.execute_script("return window.ran") is None
    assert page.find_elements(*css("aside img")) == []
    assert "<script>window.ran" in text(page, "#element h2")


def test_a_problem_without_a_network_gets_a_page_without_a_map(visit):
    matroid = mt.matroid("uniform", size=3, rank=1)
    page = visit(mt.solve(mt.problem("min-base", matroid=matroid, cost=[3, 1, 2])))
    assert page.find_elements(*css("#map")) == []
    assert "Objective: 1" in text(page, "aside")


def test_a_notebook_shows_the_same_page_in_a_frame():
    frame = Page(mt.solve(square([HOSTILE, "b", "c", "d"])))._repr_html_()
    assert frame.startswith("<iframe")
    assert frame.count("<") == 2


def test_a_missing_extra_is_named(monkeypatch, tmp_path):
    plan = mt.solve(square())
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(mt.InputError, match="the extra report"):
        mt.write(plan, tmp_path / "plan.html")
    assert list(tmp_path.iterdir()) == []
