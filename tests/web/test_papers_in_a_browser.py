import json
from urllib.parse import parse_qsl

from tests.support.manuscript import PICTURE, TIE_LINES, TYPED, manuscript
from tests.support.studies import SHARED, needs_shared
from tests.support.web import browser_page, pdf_pages, server

DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def verdicts(page):
    page.get_by_role("link", name="Check how it was read").wait_for()
    return page.locator("td .badge").all_inner_texts()


def test_a_reviewer_drops_a_manuscript_gets_its_page_and_corrects_a_cell(tmp_path):
    with server(tmp_path) as address, browser_page(address) as (page, _):
        page.goto(address)
        page.evaluate(DROP, ["manuscript.pdf", list(manuscript())])
        assert verdicts(page) == ["inconsistent"]
        assert "Table 2" in page.get_by_label("For a review").input_value()
        with page.expect_download() as pdf:
            page.get_by_role("link", name="Download this page").click()
        assert "formic acid" in pdf_pages(pdf.value.path().read_bytes())[0]

        page.get_by_role("link", name="Check how it was read").click()
        page.wait_for_load_state()
        picture, cell = page.locator("#t1 img"), page.get_by_label("Table 2, row 1, column 2")
        picture.scroll_into_view_if_needed()
        assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 200
        assert picture.bounding_box()["x"] + picture.bounding_box()["width"] < cell.bounding_box()["x"]
        assert (cell.input_value(), page.locator("#t0 th sub").all_inner_texts()) == ("2998.6", [*"123123"])
        cell.fill("998.6")
        with page.expect_request("**/answers") as sent:
            page.get_by_role("button", name="Save and audit").click()
        assert parse_qsl(sent.value.post_data, keep_blank_values=True) == [("t1.cell.0.1", "998.6")]
        page.wait_for_url("**/studies/2/reading")  # its only set now misses the data, so the equation is asked for
        page.goto(page.url)
        assert page.request.get(f"{address}/api/studies/2").json()["current"]


def test_without_scripts_a_picture_is_typed_in_and_audited(tmp_path):
    (tmp_path / "paper.pdf").write_bytes(manuscript(TIE_LINES, PICTURE))
    with server(tmp_path) as address, browser_page(address, java_script_enabled=False) as (page, _):
        page.goto(address)
        page.set_input_files("#paper", tmp_path / "paper.pdf")
        page.get_by_role("button", name="Read the paper").click()
        page.get_by_label("Table 2, typed or pasted").fill(TYPED)
        page.get_by_role("button", name="Save and audit").click()
        assert len(verdicts(page)) == 1
        answers = page.request.get(f"{address}/api/studies/2/reading").json()["answers"]
        assert answers == {"t1.text": TYPED}


@needs_shared
def test_a_real_paper_takes_one_action_from_the_start_page_to_its_report(tmp_path):
    expected = json.loads((SHARED / "documents/hong2002.study.json").read_text(encoding="utf-8"))
    with server(tmp_path) as address, browser_page(address) as (page, _):
        page.set_default_timeout(300_000)
        page.goto(address)
        page.set_input_files("#paper", SHARED / "documents/hong2002.pdf")
        assert "inconsistent" in verdicts(page)
        assert page.locator("table a[href^='/sets/']").count() == len(expected["sets"])
        assert "two liquids for a pair that mixes" in page.get_by_label("For a review").input_value()
