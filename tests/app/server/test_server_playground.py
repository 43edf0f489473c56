"""The playground, in headless Chromium."""

import re

import pytest
from browser import browser, page  # noqa: F401
from serving import serving

from support import need_module

# ruff: noqa: F811


@pytest.fixture(scope="module")
def server():
    with serving() as running:
        yield running


@pytest.fixture
def expect():
    expect = need_module("playwright.sync_api").expect
    expect.set_options(timeout=30_000)
    return expect


def word(page, text):
    return page.get_by_role("button", name=text, exact=True)


def contour(page):
    return page.locator(".contours .unvoiced").first


def test_type_focus_switch_and_listen(server, page, expect):
    asked = []
    page.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
    page.goto(server.url)
    page.fill("#text", "The old goose flew south.")
    expect(page.locator(".tree")).to_contain_text("goose")
    plain = contour(page).get_attribute("d")

    word(page, "old").click()
    expect(word(page, "old")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#text")).to_have_value("The *old* goose flew south.")
    expect(page.locator(".tokens .accented").last).to_have_text("old")
    expect(contour(page)).not_to_have_attribute("d", plain)
    page.locator(".slot").nth(1).click()
    expect(contour(page)).to_have_attribute("d", plain)

    page.get_by_label("Contour", exact=True).first.select_option("ipo")
    expect(contour(page)).not_to_have_attribute("d", plain)
    with page.expect_request("**/speech") as spoken:
        word(page, "Speak").click()
    assert spoken.value.post_data_json["contour"] == "ipo"
    expect(page.locator(".cursor")).to_have_attribute("transform", re.compile("translate"))
    assert page.evaluate("audio.currentTime > 0 && audio.duration > 1")
    assert all(url.startswith((server.url, "data:")) for url in asked)


@pytest.mark.parametrize(
    ("before", "clicked", "keys", "after"),
    [
        ("😀 It cost *much* more.", "cost", [], "😀 It *cost* much more."),
        ("It cost *much* more.", "It", ["Shift"], "*It* cost *much* more."),
        ("It **cost much** more. *Why*?", "cost", [], "It cost much more. *Why*?"),
        ("*It* cost *much* more.", "much", [], "*It* cost much more."),
        ("It cost $5, *sadly.*", "five dollars", [], "It cost *$5*, sadly."),
        (
            '<speak><emphasis>Ask</emphasis> <sub alias="Ann">A</sub></speak>',
            "Ann",
            [],
            '<speak>Ask <emphasis><sub alias="Ann">A</sub></emphasis></speak>',
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::topline.ToplineWarning")
def test_a_click_moves_the_markup(server, page, expect, before, clicked, keys, after):
    page.goto(server.url)
    page.fill("#text", before)
    was = word(page, clicked).get_attribute("aria-pressed")
    word(page, clicked).click(modifiers=keys)
    expect(page.locator("#text")).to_have_value(after)
    expect(word(page, clicked)).not_to_have_attribute("aria-pressed", was)


def test_it_works_by_keyboard_on_a_narrow_screen(server, page, expect):
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto(server.url)
    expect(word(page, "never")).to_be_visible()
    word(page, "Speak").focus()
    for key in ("Tab", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(word(page, "never")).to_have_attribute("aria-pressed", "true")
    expect(word(page, "never")).to_be_focused()
    page.keyboard.press("Control+Enter")
    expect(page.locator("#audio")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320


def test_text_stays_text_in_pictures_warnings_and_errors(page, expect):
    with serving() as server:
        page.goto(server.url)
        page.fill("#text", 'Say "><img src=x onerror=alert(1)> now.')
        expect(word(page, "now")).to_be_visible()
        assert not page.locator("img").count()
        page.fill("#text", "<speak><img/>Hello</speak>")
        expect(page.locator("#warnings")).to_contain_text("<img>")
        page.fill("#text", "<speak><img>Hello</speak>")
        expect(page.get_by_role("alert")).to_contain_text("<img>")
        assert not page.locator("img").count()


def test_it_asks_for_the_key(page, expect):
    with serving(key="sesame") as server:
        page.goto(server.url)
        expect(page.get_by_role("alert")).to_contain_text("API key")
        page.get_by_label("API key").fill("sesame")
        expect(word(page, "never")).to_be_visible()
        expect(page.get_by_role("alert")).to_be_empty()
