import json

from tests.support.studies import example
from tests.support.web import HOSTILE, TOKEN, browser_page, pdf_pages, server


def test_a_reviewer_uploads_a_study_sees_its_verdict_and_gets_the_pdf_and_a_refit(tmp_path):
    path = tmp_path / "manuscript.json"
    path.write_text(json.dumps(example("false-split")).replace('"ester"', json.dumps(HOSTILE)))
    with server(tmp_path) as address, browser_page(address) as (page, _):
        page.goto(address)
        page.set_input_files("#file", path)
        page.get_by_role("button", name="Upload").click()
        assert page.locator(".card .badge").first.inner_text() == "inconsistent"
        with page.expect_download() as pdf:
            page.get_by_text("Download the PDF").click()
        first, *others = pdf_pages(pdf.value.path().read_bytes())
        assert all(words in first for words in ("inconsistent", "Not checked", "For a review", HOSTILE))
        assert any(f"x({HOSTILE})" in text or f"gM/RT water + {HOSTILE}" in text for text in others)

        page.locator(".card h3 a").click()
        page.get_by_role("button", name="Ask for a re-fit").click()
        page.get_by_text("The set as printed and its re-fit").wait_for()
        assert HOSTILE in page.locator("svg text").all_text_contents()
        assert page.locator("b").count() == 0
        with page.expect_download() as figure:
            page.get_by_text("Save as SVG").first.click()
        assert "water + formic acid" in figure.value.path().read_text(encoding="utf-8")

        page.get_by_role("link", name="Stored sets").click()
        page.get_by_label("Search").fill("panic false_split")
        page.get_by_role("button", name="Search").click()
        page.get_by_text("1 to 1 of 1").wait_for()


def test_with_a_token_a_browser_signs_in(tmp_path):
    with server(tmp_path, AUDITOR_TOKEN=TOKEN) as address, browser_page(address) as (page, faults):
        assert page.goto(f"{address}/sets").status == 401
        page.get_by_label("Token").fill(TOKEN)
        page.get_by_role("button").click()
        page.get_by_role("link", name="Stored sets").click()
        assert page.locator("h1").inner_text() == "Stored sets"
        faults[:] = [fault for fault in faults if "401" not in fault]
