"""The page in headless Chromium, as a user goes through it."""

import re

from playwright.sync_api import expect
from schedules import VARIED, as_json
from served import Served

from support import HEAD, THREE_YEARS, checked, coupons

STALE = re.compile("stale")


def opened(visit, server, text=THREE_YEARS):
    (server.folder / "a.terms").write_text(text, "utf-8")
    tab = visit(server, "#file=a.terms")
    expect(tab.locator("#result h1")).to_be_visible()
    return tab


def type_at_end(tab, text):
    tab.focus("#text")
    tab.keyboard.press("Control+End")
    tab.keyboard.insert_text(text)


def type_over(tab, old, new):
    start = tab.input_value("#text").index(old)
    select = "(area, [start, end]) => (area.focus(), area.setSelectionRange(start, end))"
    tab.locator("#text").evaluate(select, [start, start + len(old)])
    tab.keyboard.type(new)


def drop(tab, name, text):
    make = """([name, text]) => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], name));
        return dropped;
    }"""
    tab.dispatch_event("main", "drop", {"dataTransfer": tab.evaluate_handle(make, [name, text])})


def tab_to(tab, selector, key="Tab"):
    for _ in range(120):
        if tab.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        tab.keyboard.press(key)
    raise AssertionError(f"{key} does not reach {selector}")


def test_from_a_starter_through_a_typo_to_a_saved_file(visit, server):
    tab = visit(server, locale="ru-RU")
    expect(tab.locator("#no-files")).to_be_visible()
    expect(tab.get_by_role("link", name="ОВК Финанс 01")).to_be_visible()
    tab.note("empty")
    tab.get_by_role("link", name="Постоянный купон").click()
    result = tab.locator("#result")
    expect(result.locator("details").first).to_contain_text("37,40")
    expect(result.locator("details").first).to_be_in_viewport()
    tab.note("starter")
    whole = tab.input_value("#text")
    assert "`kupon" not in whole

    type_over(tab, "годовых", "годвых")
    expect(tab.locator("#mirror .error-mark")).to_have_text("годвых")
    expect(result).to_have_class(STALE)
    expect(result).to_contain_text("37,40")
    expect(tab.locator("#stale")).to_contain_text("Устарело")
    expect(tab.locator("#controls [data-format=xlsx]")).to_be_disabled()
    tab.note("typo")
    tab.click("button.fix")
    expect(tab.locator("#text")).to_have_value(whole)
    tab.keyboard.press("Control+z")
    expect(tab.locator("#mirror .error-mark")).to_have_text("годвых")
    tab.click("#redo")
    expect(result).not_to_have_class(STALE)

    tab.click("#save")
    tab.fill("#file-name", "Ромашка")
    tab.note("naming")
    tab.keyboard.press("Enter")
    expect(tab.locator("#saved")).to_have_text("Сохранено")
    assert (server.folder / "Ромашка.terms").read_text("utf-8") == whole
    tab.note("saved")


def test_adding_an_amendment_and_downloading_the_report(visit, server):
    tab = opened(visit, server)
    tab.click("#amend")
    tab.keyboard.type("2021-06-01")
    type_at_end(tab, "period 2: fixed 14.6%")
    tab.click(".tabs >> text=Changes")
    expect(tab.locator("#result")).to_contain_text("+46.00")
    tab.note("changes")
    with tab.expect_download() as download:
        tab.get_by_role("button", name="HTML report").click()
    report = download.value.path().read_text("utf-8")
    assert download.value.suggested_filename == "a-diff.html"
    assert "146.00" in report and "<script" not in report


def test_dropping_a_reply(visit, server):
    tab = visit(server)
    expect(tab.locator("#no-files")).to_be_visible()
    drop(tab, "reply.json", '{"coupons": ')
    expect(tab.locator("#import-said")).to_contain_text("reply.json")
    tab.note("refused")
    drop(tab, "reply.json", as_json(VARIED))
    expect(tab.locator("#result")).to_contain_text("6.17")
    tab.note("imported")
    tab.reload()
    expect(tab.locator("#result")).to_contain_text("6.17")
    assert coupons(tab.input_value("#text")) == ["20.00", "20.00", "12.00", "6.17", None]


def test_a_conflict_on_saving(visit, server):
    tab, path = opened(visit, server), server.folder / "a.terms"
    type_at_end(tab, "# mine")
    path.write_text(THREE_YEARS + "# theirs")
    tab.keyboard.press("Control+s")
    expect(tab.locator("#difference > div")).to_have_text(["-# theirs", "+# mine"])
    tab.note("conflict")
    tab.get_by_role("button", name="Take the text on disk").click()
    expect(tab.locator("#text")).to_have_value(THREE_YEARS + "# theirs")
    tab.click("#undo")
    expect(tab.locator("#text")).to_have_value(THREE_YEARS + "# mine")

    path.write_text("# theirs again")
    tab.click("#save")
    tab.get_by_role("button", name="Save under another name").click()
    tab.locator("#naming").get_by_role("button", name="Save").click()
    expect(tab.locator("#saved")).to_have_text("Saved")
    assert path.read_text() == "# theirs again"
    assert (server.folder / "a-2.terms").read_text() == THREE_YEARS + "# mine"


def test_unsaved_text_survives_a_reload_and_a_stopped_server(visit, tmp_path):
    with Served(tmp_path) as server:
        tab = opened(visit, server)
        type_at_end(tab, "# one")
        tab.reload()
        expect(tab.locator("#text")).to_have_value(THREE_YEARS + "# one")
        expect(tab.locator("#result h1")).to_be_visible()
    type_at_end(tab, ", two")
    expect(tab.locator("#stale")).to_contain_text("Your text is kept")
    tab.note("stopped")
    tab.close()
    with Served(tmp_path, server.port) as again:
        tab = visit(again, "#file=a.terms")
        expect(tab.locator("#text")).to_have_value(THREE_YEARS + "# one, two")
        tab.keyboard.press("Control+s")
        expect(tab.locator("#saved")).to_have_text("Saved")
    assert (tmp_path / "a.terms").read_text() == THREE_YEARS + "# one, two"


def test_by_keyboard_alone_from_a_pasted_sentence_to_its_payment(visit, server):
    tab = visit(server)
    expect(tab.locator("#no-files")).to_be_visible()
    tab_to(tab, "[href='#starter=fixed']")
    tab.keyboard.press("Enter")
    expect(tab.locator("#result")).to_contain_text("37.40")
    expect(tab.locator("#text")).to_be_focused()
    sentence = "25% of the nominal shall be repaid at the end of the 8th coupon period."
    type_at_end(tab, sentence)
    expect(tab.locator("button.fix")).to_contain_text("period 8: repay 25%")
    tab.note("offered")
    tab_to(tab, "button.fix")
    tab.keyboard.press("Enter")
    expect(tab.locator("#result")).to_contain_text("250.00")
    assert tab.input_value("#text").endswith(f"# {sentence}\nperiod 8: repay 25%")

    tab_to(tab, "#result details:nth-of-type(9) summary")
    tab.keyboard.press("Enter")
    expect(tab.locator("#mirror .used").last).to_have_text("period 8: repay 25%")
    expect(tab.locator("#result details[open] summary")).to_be_focused()
    tab.note("explained")
    tab_to(tab, "[name=view]", "Shift+Tab")
    tab.keyboard.press("ArrowLeft")
    expect(tab.locator("#result")).to_contain_text("record date")
    tab.note("events")
    tab.keyboard.press("Control+s")
    tab.keyboard.press("Enter")
    expect(tab.locator("#saved")).to_have_text("Saved")
    assert checked((server.folder / "bond.terms").read_text()).ok


def test_a_click_on_the_chart_explains_the_amount(visit, server):
    tab = opened(
        visit, server, THREE_YEARS + 'amendment "A" effective 2021-06-01\nperiod 2: fixed 14.6%\n'
    )
    tab.locator("#chart [data-day]").nth(1).click()
    expect(tab.locator("#result details[open] summary")).to_contain_text("146.00")
    expect(tab.locator("#mirror .used").last).to_have_text("period 2: fixed 14.6%")


def test_an_unknown_amount_is_projected_and_then_known_from_dropped_data(
    visit, tmp_path, data_folder
):
    # 8% on 1000 for 73 days is 16.00, and 10% is 20.00.
    text = HEAD + "period 1: 73 days, floating ruonia(2021-02-01)\n"
    with Served(tmp_path / "bonds") as server:
        tab = opened(visit, server, text)
        coupon = tab.locator("#result summary").first
        expect(coupon).to_contain_text("unknown")
        tab.note("unknown")
        coupon.get_by_role("button", name="Project").click()
        tab.keyboard.type("8")
        expect(coupon).to_contain_text("≈ 16.00")
        tab.note("projected")

        tab.get_by_role("link", name="Market data").click()
        expect(tab.locator("[data-series=ruonia]")).to_contain_text("no data")
        drop(tab, "rates.csv", "date,value\n2021-02-01,10\n2021-02-02,10\n")
        tab.select_option("#data-form select", "ruonia")
        tab.get_by_role("button", name="Store", exact=True).click()
        expect(tab.locator("[data-series=ruonia]")).to_contain_text("2021-02-02")
        tab.note("data")
        tab.get_by_role("link", name="a.terms").click()
        expect(coupon.locator(".known")).to_have_text("20.00")


def test_the_calendar_for_dropped_holdings(visit, server):
    (server.folder / "a.terms").write_text(THREE_YEARS)
    tab = visit(server, "#calendar")
    tab.fill("#calendar [name=from]", "01.01.2022")
    drop(tab, "holdings.csv", "name;quantity\nTest;7\n")
    expect(tab.locator("#receipts")).to_contain_text("700.00")
    tab.note("calendar")
    with tab.expect_download() as download:
        tab.get_by_role("button", name="iCalendar").click()
    assert "700.00" in download.value.path().read_text("utf-8")


def test_two_tabs_keep_their_languages(visit, server):
    english, russian = opened(visit, server), visit(server, "#file=a.terms")
    type_at_end(russian, "")
    russian.get_by_role("button", name="Русский").click()
    expect(russian.locator("#result")).to_contain_text("100,00")
    english.fill("[name=quantity]", "2")
    expect(english.locator("#result")).to_contain_text("200.00")
    english.reload()
    expect(english.locator("#save")).to_have_text("Save")


def test_a_name_stays_text(visit, server):
    name = "<b id=x>A&amp;<script>x</script>"
    amendment = f'amendment "{name}" effective 2021-06-01\nperiod 2: event "{name}" at end\n'
    tab = opened(visit, server, THREE_YEARS.replace("Test", name) + amendment)
    for view in ("Payments", "Changes", "On a day", "Events"):
        tab.click(f".tabs >> text={view}")
        expect(tab.locator("#result")).to_have_attribute("aria-busy", "false")
        expect(tab.locator("#result h1")).to_contain_text(name)
        expect(tab.locator("#x, body script")).to_have_count(0)
    type_at_end(tab, f'period 1: "{name}"')
    expect(tab.locator("#problems li")).to_have_count(1)
    expect(tab.locator("#x, body script")).to_have_count(0)
