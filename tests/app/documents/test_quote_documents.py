import csv
import io

import pytest

from app.documents.blocks import Grid
from app.documents.layout import lay_out
from app.documents.manual_book import manual_document
from app.documents.page import MARGIN, PAPER_SIZES, Run
from app.documents.quote_document import quote_document
from app.documents.type_setting import Ruler
from app.exports.premium_csv import premium_csv
from app.quote_files.examples import EXAMPLES, example_path
from engine.manuals.library import shipped_library
from tests.commands import fleetrate
from tests.pdfs import page_texts
from tests.quotes import CASES, document, entered, rate, vehicle

AWKWARD = "=1+1 <b>x</b>"


def test_the_proposal_and_the_worksheet(saved, tmp_path):
    quote = saved(document(vehicle(), vehicle("50321", id="T2"), insured=AWKWARD, lcm="1.50"))
    run = fleetrate("rate", quote, "--pdf", tmp_path / "out.pdf")
    assert run.stdout == "Total premium $1,365 (leaves out 4 referred lines)\n"
    proposal, _, worksheet = " ".join(page_texts(tmp_path / "out.pdf")).partition("Internal")
    assert f"Insured {AWKWARD} Policy term 01/15/2026 to 01/15/2027" in proposal
    assert f"Insured {AWKWARD} Term 01/15/2026 to 01/15/2027" in worksheet
    assert all("Total premium * $1,365" in text for text in (proposal, worksheet))
    assert "Premiums are indications" in worksheet
    assert "Collision T2 The vehicle is zone-rated" in worksheet
    assert "CA 01 44 Wyoming duty to defend" in proposal
    assert "1.50" not in proposal
    assert "Fleet size factor 1.04 CA-2022-RCP1 · 222.B.1.a 2 · Light trucks" in worksheet
    assert "191 × 1.00 × 1.00 × 1.14 × (1.06 − 0.10) × 1.50 = 313.5456" in worksheet


@pytest.mark.parametrize(
    "quote", [*map(example_path, EXAMPLES), CASES / "wy-2022-30-vehicles.json"]
)
def test_a_proposal_is_three_pages_at_most(quote, tmp_path):
    fleetrate("rate", quote, "--pdf", tmp_path / "out.pdf", "--document", "proposal")
    assert len(page_texts(tmp_path / "out.pdf")) <= 3


def crowded():
    long = {"id": "W" * 300, "make": "Wide " * 399, "vin": "V" * 2000, "cost_new": 10**9}
    judgment = {"liability": {"loss_cost": 10**9, "reason": "Because " * 249}}
    units = [vehicle(**long, judgment=judgment), *(vehicle(id=str(n)) for n in range(70))]
    terms = {"coverages": {"uninsured_motorists": "100000"}, "insured": "Long name " * 199}
    return quote_document(
        rate(*units, manual="MI-2020", lcm="99.999", **terms), "both", "Legend " * 57
    )


@pytest.mark.parametrize("paper", PAPER_SIZES)
@pytest.mark.parametrize("name", ["crowded", *shipped_library().by_id])
def test_nothing_is_clipped_or_overprinted_or_lost(qapp, name, paper):
    content = crowded() if name == "crowded" else manual_document(shipped_library().manual(name))
    (width, height), ruler, set_text = PAPER_SIZES[paper], Ruler(), set()
    for page in lay_out(content, paper).pages:
        for top, strip in page.strips[1:-1]:
            assert not strip.marks or top + strip.height <= page.strips[-1][0]
        for top, strip in page.strips:
            ends = {}
            for run in (mark for mark in strip.marks if isinstance(mark, Run)):
                assert run.x >= ends.get(run.baseline, MARGIN) - 0.1
                ends[run.baseline] = run.x + ruler.width(run.text, run.face)
                assert ends[run.baseline] <= width - MARGIN + 0.1
                assert top + run.baseline < height - MARGIN / 2
                set_text.add(run.text)
    grids = (block for each in content.sections for block in each.blocks if isinstance(block, Grid))
    for grid in grids:
        for row in (row for row in grid.rows if len(row.cells) == len(grid.columns)):
            figures = {
                c.marked for c, col in zip(row.cells, grid.columns, strict=True) if col.is_figure
            }
            assert figures - {""} <= set_text


def test_a_long_schedule_repeats_its_heading(saved, tmp_path):
    quote = saved(document(*(vehicle(id=f"U{n}") for n in range(130))))
    fleetrate("rate", quote, "--pdf", tmp_path / "out.pdf", "--document", "proposal")
    pages = [page for page in page_texts(tmp_path / "out.pdf") if "01483" in page]
    assert len(pages) >= 3
    assert all("Unit Vehicle Cost new Liability" in page for page in pages)
    assert sum(page.count("01483") for page in pages) == 130


def test_csv():
    units = [
        vehicle(id=AWKWARD),
        vehicle("67399", id="é", judgment=entered(5, "liability", kind="premium")),
    ]
    first, second = csv.DictReader(io.StringIO(premium_csv(rate(*units)).decode("utf-8-sig")))
    assert (first["id"], first["class_code"], first["liability"]) == (f"'{AWKWARD}", "01183", "393")
    columns = ("id", "liability", "medical_payments", "collision", "total", "referred_lines")
    assert [second[name] for name in columns] == ["é", "5", "", "referred", "5", "2"]


@pytest.mark.parametrize(
    "target", ["absent/out.pdf", "folder", "locked.pdf", "quote.json", "out.csv"]
)
def test_one_unwritable_target_leaves_no_file_and_changes_none(saved, tmp_path, target):
    quote = saved(document())
    (tmp_path / "folder").mkdir()
    (tmp_path / "locked.pdf").write_text("old")
    (tmp_path / "locked.pdf").chmod(0o444)
    before = {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}
    run = fleetrate("rate", quote, "--csv", tmp_path / "out.csv", "--pdf", tmp_path / target)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert str(tmp_path / target) in run.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()} == before
