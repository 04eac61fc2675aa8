"""The pages in Chromium, from a real server."""

import time
from contextlib import contextmanager

import pytest

import solver
from solver.render.web import page_body
from solver.topics.registry import KINDS
from tests.support import PROBLEMS
from tools.benchmark.serving import serving

PHONE = {"width": 360, "height": 740}
TEXT_OF_LAST_STEP = """html => {
    const root = html ? new DOMParser().parseFromString(html, "text/html") : document;
    return [...root.querySelectorAll(".dspsolve details")].at(-1).textContent;
}"""


@contextmanager
def visiting(browser, server, **options):
    """A page that must end with no console error, and with no request to anywhere else. Violations are such errors."""
    complaints = []
    with browser.new_context(base_url=server, **options) as context:
        page = context.new_page()
        page.on("console", lambda message: message.type in ("error", "warning") and complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: request.url.startswith(f"{server}/") or complaints.append(request.url))
        yield page
    assert complaints == []


@pytest.fixture
def page(browser, server):
    with visiting(browser, server) as page:
        yield page


@pytest.fixture(scope="module")
def phone(browser, server):
    with visiting(browser, server, viewport=PHONE, color_scheme="dark") as page:
        yield page


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def focused(page):
    return page.evaluate("document.activeElement.id || document.activeElement.textContent")


def tab_to(page, wanted, key="Tab"):
    for _ in range(40):
        page.keyboard.press(key)
        if focused(page) == wanted:
            return
    pytest.fail(f"{key} never reaches {wanted}")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_each_example_gives_its_answers_through_its_form_on_a_phone(phone, kind, tmp_path):
    example = solver.load(PROBLEMS / "kinds" / f"{kind.name}.toml")[0]
    phone.goto(f"/kinds/{kind.name}")
    press(phone, "Solve")
    press(phone, "Show all")
    phone.get_by_text("More options").click()
    assert fits(phone)
    document = example._document("solutions")
    closing = document.sections[0]._replace(parts=document.sections[0].parts[-1:])
    expected = phone.evaluate(TEXT_OF_LAST_STEP, page_body(document._replace(sections=(closing,))))
    assert phone.evaluate(TEXT_OF_LAST_STEP) == expected
    link = phone.get_by_role("link", name="Problem file").get_attribute("href")
    (tmp_path / "p.toml").write_bytes(phone.request.get(link).body())
    assert solver.load(tmp_path / "p.toml")[0].answers == example.answers


def test_long_text_does_not_widen_a_phone(phone):
    phone.goto("/")
    assert fits(phone)
    phone.goto("/kinds/dft?x=" + ",".join(["123456"] * 16))
    phone.fill("#working", "X[0] = " + "+".join(["123456"] * 30) + "\nX[1] = " + "q" * 200)
    press(phone, "Check my working")
    phone.wait_for_selector(".first-wrong")
    assert fits(phone)


def test_the_right_working_wraps_on_a_phone(phone):
    phone.goto("/kinds/iir-design")
    phone.fill("#working", "N_exact = 5.5")
    press(phone, "Check my working")
    phone.wait_for_selector(".first-wrong")
    assert phone.locator(".first-wrong .narrow").is_visible()
    assert not phone.locator(".first-wrong .wide").is_visible()


def test_keyboard_alone(page):
    page.goto("/")
    tab_to(page, "Linear convolution")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    tab_to(page, "key-x")
    page.keyboard.type("(5, 7")
    page.keyboard.press("Enter")
    page.wait_for_selector("#key-x[aria-invalid=true]:focus")
    page.keyboard.type(")")
    page.wait_for_selector("#key-x:not([aria-invalid])")
    assert page.text_content("#key-x-note .dspsolve") == "{5,7}"
    page.keyboard.press("Enter")
    page.wait_for_selector("#result-title:focus")
    tab_to(page, "Show the next step")
    for count in (0, 1):
        assert page.locator("#result details:visible").count() == count
        page.keyboard.press("Enter")
    tab_to(page, "working", "Shift+Tab")
    page.keyboard.type("y[0] = 5\ny[1] = 13")
    tab_to(page, "Check my working")
    page.keyboard.press("Space")
    assert "is 12" in page.text_content(".first-wrong")
    assert focused(page) == "result-title"


def test_a_late_reply_does_not_replace_a_newer_one(page):
    held = []
    page.goto("/kinds/dft")
    page.route("**/preview", lambda route: held.append(route), times=1)
    with page.expect_request("**/preview"):
        page.fill("#key-x", "(1")
    page.fill("#key-x", "4, 4")
    page.wait_for_url("**x=4,+4*")
    with page.expect_request_finished():
        held[0].continue_()
    time.sleep(0.2)  # nothing is to happen, so there is nothing to wait for
    assert page.text_content("#key-x-note .dspsolve") == "{4,4}"
    assert page.get_attribute("#key-x", "aria-invalid") is None


def test_a_solution_says_when_its_problem_has_changed(page):
    page.goto("/kinds/dft-plan")
    press(page, "Solve")
    page.wait_for_selector("#result-title")
    assert page.is_hidden(".outdated")
    page.fill("#key-duration", "64 ms")
    assert page.is_visible(".outdated")


def test_a_fault_in_a_folded_field_unfolds_it(page):
    page.goto("/kinds/dft")
    page.get_by_text("More options").click()
    page.fill("#key-find", "colour")
    page.get_by_text("More options").click()
    press(page, "Solve")
    page.wait_for_selector("#key-find:focus")
    assert "no answer called" in page.inner_text("#key-find-note")


def test_a_reply_that_is_no_page_is_shown_and_the_work_is_kept(page):
    page.goto("/kinds/dft")
    page.route("**/check", lambda route: route.fulfill(body="This is past the limit."))
    page.fill("#working", "X[0] = 5")
    press(page, "Check my working")
    assert page.inner_text("#check-faults:focus") == "This is past the limit."
    assert page.input_value("#working") == "X[0] = 5"


def test_the_copied_link_reopens_the_problem(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("/kinds/inverse-z")
    page.fill("#key-X", "1/(1 + z^-1/4)")
    page.wait_for_url(lambda url: "X=1/" in url)
    press(page, "Copy link")
    page.wait_for_selector("text=Copied")
    link = page.evaluate("navigator.clipboard.readText()")
    assert link == page.url
    page.goto(link)
    assert page.input_value("#key-X") == "1/(1 + z^-1/4)"


def test_a_download_leaves_the_page_as_it_is(page):
    page.goto("/kinds/dft-plan")
    page.fill("#working", "N = 256")
    press(page, "Solve")
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    assert download.value.suggested_filename == "dft-plan.pdf"
    assert download.value.path().read_bytes().startswith(b"%PDF")
    assert page.input_value("#working") == "N = 256"


def test_without_the_script(browser, server):
    with visiting(browser, server, java_script_enabled=False) as page:
        page.goto("/kinds/convolution")
        page.fill("#key-x", "5, 7")
        page.fill("#working", "y[1] = 13")
        press(page, "Solve")
        page.wait_for_load_state()  # until then, the last step may not have arrived
        assert "{5,12,12,7}" in page.text_content("#result details:last-of-type")
        press(page, "Check my working")
        page.wait_for_load_state()
        assert "is 12" in page.text_content(".first-wrong")


def test_practice(browser):
    with serving(PROBLEMS / "exam-with-parts.toml") as running, visiting(browser, running.url, viewport=PHONE) as page:
        page.goto("/")
        first = page.url
        assert page.locator("details").count() == 0
        for number, working in ((1, "(a) H(z) = 7"), (3, "(a) y[0] = 70")):
            page.fill(f"#working-{number}", working)
            press(page, f"Check question {number}")
            page.wait_for_selector(f"#marked-{number}:focus")
        assert page.locator(".first-wrong").count() == 2
        page.locator("#question-1").get_by_text("Show the solution").click()
        press(page, "Show all")
        assert "settle" in page.inner_text("#question-1") and "dies away" in page.inner_text("#result-1")
        assert page.locator("#question-3 details").count() == 0 and fits(page)
        press(page, "Another variant")
        page.wait_for_url(lambda url: url != first)
        assert page.input_value("#working-1") == ""
