"""One description, as each kind of output draws it."""

import re
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime

import docx
import pytest
from openpyxl import load_workbook

from ba_desktop.cli.text import report_text
from ba_desktop.core.bundled import SAMPLE_PROJECT
from ba_desktop.files.exports.report_files import save_pages, save_report
from ba_desktop.gui.widgets.table import Table
from ba_desktop.report import formats
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle
from ba_desktop.report.columns import Cell, Column, columns_in_order
from ba_desktop.report.document import (
    KeyFigure,
    KeyFigures,
    Report,
    ReportTable,
    Section,
    SideBySide,
    table_section,
)
from tests.printing import pages

AWKWARD = ["=1+1", "<b>Ann</b> & co", "<r>x</r>", "_x0041_", "http://a.invalid", "王秀英", "فاطمة"]
TABLE = ReportTable(
    columns_in_order(
        ("Name", formats.TEXT),
        ("Day", formats.DATE),
        ("Share", formats.SHARE),
        ("Net cost", formats.cost("USD")),
    ),
    [("Ann", date(2026, 3, 5), (0.5, 0.25, 0.75), -1200.4), ("王秀英", None, None, 8.5)],
)
CHART = ReportChart(
    [ChartSeries("Weight", SeriesStyle.LINE, Hue.BLUE, [1, 2], [90, 88])],
    (0, 3),
    {1: "One"},
    (80, 95),
)
REPORT = Report(
    "Title",
    "Subtitle",
    [
        Section("Figures", KeyFigures([KeyFigure("Reached", 3, formats.out_of(30), "So far")])),
        Section("Empty", "", ReportTable(TABLE.columns, [])),
        table_section("People", TABLE, "A note."),
        Section("", SideBySide([Section("Left", "Words."), Section("Right", "More words.")])),
        Section("Trend", CHART),
    ],
    header="P&G clinic",
)


def test_the_terminal_lines_up_wide_letters_and_leaves_out_what_is_empty():
    assert report_text(REPORT).split("\n\n") == [
        "Subtitle",
        "Figures\nReached  3 of 30  So far",
        "People\n"
        "Name           Day             Share           Net cost\n"
        "Ann     5 Mar 2026  50% (25% to 75%)  1,200 USD surplus\n"
        "王秀英           –                 –           8.50 USD\n"
        "A note.",
        "Left\nWords.",
        "Right\nMore words.",
    ]


def test_a_workbook_has_real_values_and_a_column_for_each_end_of_a_range(tmp_path):
    save_report(REPORT, path := tmp_path / "r.xlsx")
    book = load_workbook(path)
    assert book.sheetnames == ["Summary", "People", "Charts"]
    assert list(book["People"].values) == [
        ("Name", "Day", "Share", "Share: low", "Share: high", "Net cost"),
        ("Ann", datetime(2026, 3, 5), 0.5, 0.25, 0.75, -1200.4),
        ("王秀英", None, None, None, None, 8.5),
    ]
    summary = {row[0]: row[1:3] for row in book["Summary"].values}
    assert summary["Reached"] == (3, "So far")
    assert {"A note.", "Words.", "More words."} <= summary.keys()
    assert "clinic" in book["People"].oddFooter.left.text


def test_a_pdf_has_every_part(tmp_path, printed):
    save_report(REPORT, tmp_path / "r.pdf")
    shown = {"P&G clinic", "Title", "3 of 30", "1,200 USD surplus", "More words.", "Weight", "One"}
    assert shown <= set(printed)
    assert "Empty" not in printed


def test_a_word_document_has_every_part_in_a_named_style(tmp_path):
    save_pages([REPORT, replace(REPORT, header="Second")], path := tmp_path / "r.docx")
    document = docx.Document(path)
    shown = [(p.style.name, p.text) for p in document.paragraphs if p.text]
    assert shown == 2 * [
        ("Title", "Title"),
        ("Subtitle", "Subtitle"),
        ("Heading 1", "Figures"),
        ("Heading 1", "People"),
        ("Small Print", "A note."),
        ("Heading 1", "Left"),
        ("Normal", "Words."),
        ("Heading 1", "Right"),
        ("Normal", "More words."),
        ("Heading 1", "Trend"),
    ]
    tiles, people = document.tables[:2]
    assert [cell.text for cell in tiles.column_cells(0)] == ["Reached", "3 of 30", "So far"]
    assert [cell.text for cell in people.rows[1].cells] == TABLE.texts(TABLE.rows[0], stacked=True)
    assert ["tblHeader" in row._tr.xml for row in people.rows] == [True, False, False]
    assert len(document.inline_shapes) == 2
    assert [s.header.paragraphs[0].text for s in document.sections] == ["P&G clinic", "Second"]
    assert all('"PAGE"' in s.footer._element.xml for s in document.sections)


def test_a_word_document_takes_any_text(tmp_path):
    for text in [*AWKWARD[1:3], "a\x00\x0b\ud800\uffffz" + "long" * 99]:
        table = ReportTable([Column(text, str)], [text])
        section = Section(text, text, KeyFigures([KeyFigure(text, text)]), table, CHART)
        save_report(Report(text, text, [section], text, text), path := tmp_path / "r.docx")
        written = docx.Document(path).tables[1].cell(1, 0).text
        assert written == text.replace("\x00\x0b\ud800\uffff", "    ")


def test_without_qt_a_word_document_says_that_its_chart_is_missing(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ba_desktop.files.exports.pdf.pages", None)
    save_report(REPORT, path := tmp_path / "r.docx")
    assert "A chart is left out" in docx.Document(path).paragraphs[-1].text


def test_a_word_document_is_copied_before_it_is_replaced_only_if_it_was_edited(tmp_path):
    path = tmp_path / "r.docx"
    assert save_report(REPORT, path) is save_report(REPORT, path) is None
    document = docx.Document(path)
    document.add_paragraph("Our own words.")
    document.save(path)
    assert docx.Document(save_report(REPORT, path)).paragraphs[-1].text == "Our own words."


def test_the_window_shows_the_same_cells_and_sorts_by_value(qtbot):
    qtbot.addWidget(table := Table("People"))
    table.show_table(TABLE)
    table.rows.sort(3)
    texts = [table.rows.cell(0, column).text for column in range(4)]
    assert texts == ["Ann", "5 Mar 2026", "50%\n(25% to 75%)", "1,200 USD surplus"]


def test_users_text_stays_text(tmp_path, printed):
    report = Report("", "", [table_section("Names", ReportTable([Column("Name", str)], AWKWARD))])
    save_report(report, tmp_path / "r.pdf")
    save_report(report, tmp_path / "r.xlsx")
    cells = [row[0] for row in load_workbook(tmp_path / "r.xlsx")["Names"].rows][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in AWKWARD]
    assert printed[-len(AWKWARD) :] == AWKWARD


@pytest.mark.parametrize("editable", [False, True])
def test_a_long_table_prints_each_row_once_under_a_header_on_every_page(
    tmp_path,
    printed,
    editable,
):
    columns = [
        Column("Row", "row {}".format),
        Column("Why", lambda n: "word " * (n % 7) ** 2, editable=editable),
    ]
    save_report(
        Report("Long", "", [Section("", ReportTable(columns, range(200)))]), tmp_path / "r.pdf"
    )
    assert [text for text in printed if re.fullmatch(r"row \d+", text)] == [
        f"row {n}" for n in range(200)
    ]
    assert printed.count("Why") == pages(tmp_path / "r.pdf") > 3


def test_ba_prints_a_pdf_without_loading_the_window(tmp_path):
    script = (
        "import sys; from ba_desktop.cli import main\n"
        "try: main()\n"
        "finally: assert 'ba_desktop.gui' not in sys.modules"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "outcomes",
        SAMPLE_PROJECT,
        "--out",
        tmp_path / "r.pdf",
    ]
    subprocess.run(command, check=True, capture_output=True)
    assert pages(tmp_path / "r.pdf") > 1


def test_a_range_whose_ends_read_the_same_is_left_out():
    assert Cell.of((0.001, 0.0, 0.004), formats.SHARE).text == "0%"
    assert Cell.of((0.001, 0.0, 0.02), formats.SHARE).text == "0% (0% to 2%)"
