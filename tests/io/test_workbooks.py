"""Workbooks: the types of their cells, their sheets, and their limits."""

import zipfile
from decimal import Decimal
from xml.sax.saxutils import quoteattr

import pytest
from running import refusal, solved

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(path, sheets, strings="", *, formats=(), settings="", tail=""):
    """A number is a cell of that value, a text in <> a cell's XML, and any other text inline.

    Style n has the number format formats[n - 1], and the next is struck through.
    `settings` go into the workbook's XML, and `tail`
    into each sheet's.
    """

    def cell(value):
        if value is None:
            return "<c/>"
        if not isinstance(value, str):
            return f"<c><v>{value}</v></c>"
        return value if value[0] == "<" else f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    def relations(*entries):
        items = (f'<Relationship Id="{i}" Type="{RELATION}/{t}" Target="{i}"/>' for i, t in entries)
        return f"<Relationships>{''.join(items)}</Relationships>"

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", relations(("xl/book.xml", "officeDocument")))
        parts = [(f"{name}.xml", "worksheet") for name in sheets]
        parts.append(("f.xml", "styles"))
        archive.writestr("xl/_rels/book.xml.rels", relations(("s.xml", "sharedStrings"), *parts))
        listed = "".join(f'<sheet name="{name}" r:id="{name}.xml"/>' for name in sheets)
        archive.writestr(
            "xl/book.xml",
            f'<workbook xmlns:r="{RELATION}"><sheets>{listed}</sheets>{settings}</workbook>',
        )
        ids = [code if isinstance(code, int) else 164 + n for n, code in enumerate(formats)]
        codes = "".join(
            f"<numFmt numFmtId='{i}' formatCode={quoteattr(code)}/>"
            for i, code in zip(ids, formats, strict=True)
            if i != code
        )
        styles = "".join(f"<xf numFmtId='{i}'/>" for i in [0, *ids])
        archive.writestr(
            "xl/f.xml",
            f"<s><fonts><font/><font><strike/></font></fonts><numFmts>{codes}</numFmts>"
            f"<cellXfs>{styles}<xf fontId='1'/></cellXfs></s>",
        )
        archive.writestr("xl/s.xml", f"<sst>{strings}</sst>")
        for name, rows in sheets.items():
            data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            archive.writestr(
                f"xl/{name}.xml",
                f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData>{tail}</worksheet>',
            )
    return path


SITES = [["name", "x", "y"], ["S", 0, 0], ["A", 30, 40]]


def test_a_workbooks_cells_count_by_their_type(tmp_path):
    strings = "<si><r><t>Old</t></r><r><t> Mill</t></r><rPh><t>oldo</t></rPh></si>"
    rows = [
        ["from", "to", "cost"],
        ["S", '<c t="s"><v>0</v></c>', "<c><f>A1</f><v>10.199999999999999</v></c>"],
        ["S", "B", "1,5"],
        ["S", "C", 1.234],
    ]
    result = solved(workbook(tmp_path / "a.xlsx", {"Lines": rows}, strings), "-Q", "1")
    assert (result["cost"], result["edges"][0]["child"]) == (Decimal("12.934"), "Old Mill")
    rows[3][2] = "<c><f>A1</f></c>"
    error = refusal(workbook(tmp_path / "a.xlsx", {"Lines": rows}, strings), "-Q", "1")
    assert "sheet 'Lines': row 4: in column 3, the cost 'a formula that was never" in error


def test_a_sheet_is_chosen_only_if_no_other_could_be_meant(tmp_path):
    slip = [*SITES, ["B", 1, "none"]]
    book = workbook(tmp_path / "a.xlsx", {"Notes": [["Revision", 2]], "Old": SITES, "New": slip})
    assert "choose with --sheet among 'Old', 'New'" in refusal(book, "-Q", "1")
    assert solved(book, "-Q", "1", "--sheet", "old")["cost"] == 50
    assert "sheet 'New': row 4" in refusal(book, "-Q", "1", "--sheet", "3")
    assert "there are 'Notes', 'Old', 'New'" in refusal(book, "-Q", "1", "--sheet", "Next")


def test_chosen_columns_find_their_sheet(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"Old": SITES, "New": [["p", "q"], [0, 0], [3, 4]]})
    assert solved(book, "-Q", "1", "--columns", "x=p,y=q")["cost"] == 5


def test_demands_may_be_another_sheet(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"Sites": SITES, "Loads": [["name", "load"], ["A", 7]]})
    assert solved(book, "-Q", "9", "--demands", book)["edges"][0]["load"] == 7
    assert "the sheet 'Loads' has demands" in " ".join(solved(book, "-Q", "9")["notices"])


def test_a_workbook_that_expands_past_the_limit_is_refused(tmp_path):
    shared = [['<c t="s"><v>0</v></c>'] * 200]
    book = workbook(tmp_path / "a.xlsx", {"A": shared}, f"<si><t>{'x' * 2**20}</t></si>")
    assert "past the limit of 128 MiB" in refusal(book, "-Q", "1")
    book = workbook(tmp_path / "c.xlsx", {"A": SITES}, "<si/>" * 2**23)
    assert "expands more than 100 times" in refusal(book, "-Q", "1")
    book = workbook(tmp_path / "b.xlsx", {"A": SITES}, " " * 2**27)
    assert "past the limit of 128 MiB" in refusal(book, "-Q", "1")


def styled(value):
    return f'<c s="1"><v>{value}</v></c>'


def formula(value):
    return f"<c><f>A1</f><v>{value}</v></c>"


EDGES = [["from", "to", "cost"], ["S", "A", 2]]
MATRIX = [[None, "S", "A", "B"], ["S", 0, 2, 5], ["A", 2, 0, 9], ["B", 5, 9, 0]]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (14, "'2026-05-01' is a date"),
        ("[$-407]d\\.\\ mmm;@", "'2026-05-01' is a date"),
        ("mmm", "is a date"),
        (20, "is a time"),
        ("[h]:mm:ss.00", "'1107432:00:00' is a time"),
    ],
)
def test_a_date_or_a_time_is_no_cost(tmp_path, code, cause):
    for rows in [[*EDGES, ["A", "B", styled(46143)]], [*MATRIX[:3], ["B", 5, styled(46143), 0]]]:
        assert cause in refusal(
            workbook(tmp_path / "a.xlsx", {"A": rows}, formats=[code]), "-Q", "2"
        )


@pytest.mark.parametrize(
    "code", [4, '0.0" days"', "#,##0 m", "[Red]0;\\(0\\)", "General", "0.0E+00", "@"]
)
def test_other_formats_leave_a_number_alone(tmp_path, code):
    book = workbook(tmp_path / "a.xlsx", {"A": [*EDGES, ["A", "B", styled(7)]]}, formats=[code])
    assert solved(book, "-Q", "2")["cost"] == 9


def test_a_percentage_counts_as_its_fraction(tmp_path):
    rows = [["name", "x", "y", "load"], ["S", 0, 0], ["A", 3, 4, styled(0.35)]]
    result = solved(workbook(tmp_path / "a.xlsx", {"A": rows}, formats=[9]), "-Q", "1")
    assert result["edges"][0]["load"] == Decimal("0.35")
    assert "a percentage counts as its fraction: 35% is 0.35" in result["notices"]


def test_units_that_formats_print_must_agree(tmp_path):
    rows = [EDGES[0], ["S", "A", styled(700)], ["A", "B", '<c s="2"><v>1.5</v></c>']]
    book = workbook(tmp_path / "a.xlsx", {"A": rows}, formats=['0 "m"', '0.0 "km"'])
    assert "the cost '1.5 km' is not a number" in refusal(book, "-Q", "2")


def test_a_date_in_an_unused_column_does_no_harm(tmp_path):
    rows = [["name", "built", "x", "y"], ["S", styled(46143), 0, 0], ["A", styled(46144), 30, 40]]
    assert solved(workbook(tmp_path / "a.xlsx", {"A": rows}, formats=[14]), "-Q", "1")["cost"] == 50


@pytest.mark.parametrize(
    "settings", ['<calcPr fullCalcOnLoad="1"/>', '<calcPr calcMode="manual"/>']
)
def test_zeros_of_formulas_count_only_beside_a_result(tmp_path, settings):
    def book(load):
        rows = [["name", "x", "y", "load"], ["S", 0, 0, formula(0)], ["A", 3, 4, formula(load)]]
        return workbook(tmp_path / "a.xlsx", {"A": rows}, settings=settings)

    assert "never calculated" in refusal(book(0), "-Q", "9")
    assert solved(book(7), "-Q", "9")["edges"][0]["load"] == 7


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*EDGES, ["A", '<c t="e"><v>#REF!</v></c>', 3]], "'#REF!' is the error of a formula"),
        ([*EDGES, ["A", "B", '<c t="e"><v>#DIV/0!</v></c>']], "is the error of a formula"),
        ([*EDGES, ["A", "B", '<c t="b"><v>1</v></c>']], "'TRUE' is not a number"),
        ([["x", "y", "type"], [0, 0, formula("")], [3, 4, formula("")]], "never calculated"),
    ],
)
def test_a_broken_cell_is_refused_wherever_it_counts(tmp_path, rows, cause):
    assert cause in refusal(workbook(tmp_path / "a.xlsx", {"A": rows}), "-Q", "2")


def merged(*ranges):
    return "<mergeCells>" + "".join(f'<mergeCell ref="{ref}"/>' for ref in ranges) + "</mergeCells>"


def test_a_merged_cell_speaks_for_each_row_unless_it_may_be_a_sum(tmp_path):
    rows = [EDGES[0], [None, None, "m"], [1, 2, 4], [None, 3, 5]]
    book = workbook(tmp_path / "a.xlsx", {"A": rows}, tail=merged("A1:A2", "B1:B2", "A3:A4"))
    assert solved(book, "-Q", "1")["cost"] == 9
    rows = [["name", "x", "y", "load"], ["S", 0, 0], ["A", 3, 4, 6], ["B", 4, 3]]
    book = workbook(tmp_path / "b.xlsx", {"A": rows}, tail=merged("D3:D4"))
    assert "row 4: in column 4, the demand '6' is merged" in refusal(book, "-Q", "9")


def test_a_row_that_is_struck_through_counts_as_a_guess(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"A": [*EDGES, ["A", "B", styled(7)]]})
    assert "struck through, but count: 1" in " ".join(solved(book, "-Q", "2")["notices"])
    assert "struck through" in refusal(book, "-Q", "2", "--root", "S", "--strict")


def test_a_note_on_a_cell_may_name_the_root(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"A": [SITES[0], ["P1", 0, 0], ["P2", 3, 4]]})
    with zipfile.ZipFile(book, "a") as archive:
        link = f'<Relationship Id="c" Type="{RELATION}/comments" Target="c.xml"/>'
        archive.writestr("xl/_rels/A.xml.rels", f"<Relationships>{link}</Relationships>")
        note = '<comment ref="B3"><text><t>Substation</t></text></comment>'
        archive.writestr("xl/c.xml", f"<comments><commentList>{note}</commentList></comments>")
    assert "the note on B3, beside 'P2', says 'Substation'" in refusal(book, "-Q", "1")


def test_hidden_columns_count_with_a_notice(tmp_path):
    tail = '<cols><col min="2" max="9" hidden="1"/></cols>'
    result = solved(workbook(tmp_path / "a.xlsx", {"A": SITES}, tail=tail), "-Q", "1")
    assert "columns that are hidden, but count: 2" in result["notices"]


def test_a_long_sheet_with_a_far_column_keeps_its_rows_and_places(tmp_path):
    far = '<c r="XFD1" t="inlineStr"><is><t>{}</t></is></c>'.format
    rows = [["from", "to", far("cost")], *[["S", f"v{i}", far(1)] for i in range(3000)]]
    assert solved(workbook(tmp_path / "a.xlsx", {"A": rows}), "-Q", "1")["cost"] == 3000
    rows[2900][2] = far("one")
    error = refusal(workbook(tmp_path / "a.xlsx", {"A": rows}), "-Q", "1")
    assert "row 2901: in column 16384, the cost 'one'" in error


def test_the_choice_of_a_sheet_is_a_guess(tmp_path):
    book = workbook(tmp_path / "a.xlsx", {"Notes": [["Revision", 2]], "Sites": SITES})
    strictly = (book, "-Q", "1", "--strict", "--root", "S")
    assert "name the sheet with --sheet" in refusal(*strictly)
    assert solved(*strictly, "--sheet", "Sites")["cost"] == 50
