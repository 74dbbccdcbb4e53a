import textwrap

import pytest
from openpyxl import Workbook

from ba_desktop.files.logs import Answers, read_logs


@pytest.fixture
def write(tmp_path):
    """Write a file from bytes, from indented text, or from {sheet name: rows}."""

    def write(content, name="log.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            book = Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            text = isinstance(content, str)
            path.write_bytes(textwrap.dedent(content).lstrip("\n").encode() if text else content)
        return path

    return write


@pytest.fixture
def read(write):
    def read(content, name="log.csv", **answers):
        return read_logs([write(content, name)], Answers(**answers))

    return read
