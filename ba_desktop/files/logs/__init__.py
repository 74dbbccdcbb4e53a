"""Reading the logs that clinics really have.

    formats   files, folders and zips → sheets of cells
    tables    a sheet → its tables, each with a header and a preamble (lines)
    layout    a table → what each column means (columns, shapes, wide) and how they go together
    readings  a layout → readings, by way of people, days, weights, steps and visits
    daily     all the readings → one log

What is known about words is data in `vocabulary`, and about particular sources in `quirks`.
"""

from ba_desktop.files.logs.answers import Answers, DateOrder
from ba_desktop.files.logs.importing import Import, read_logs

__all__ = ["Answers", "DateOrder", "Import", "read_logs"]
