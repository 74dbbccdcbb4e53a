"""Reading the logs that clinics really have. `importing` runs these steps in order:

    formats    files, folders and zips → sheets of cells
    tables     a sheet → its tables, each with a header and a preamble
    layout     a table → what each column means, or a question where two columns could mean it
    readings   a layout → readings, each with a person, a day and a value
    merging    all the readings → one log, and what it would do to a project

The modules beside them serve every step. `vocabulary`, `headings`, `amounts`, `dates` and `elapsed`
read one cell of a `sheet`; `answers` and `mapping` hold what the user says, `notices` what they are
told.
"""

from ba_desktop.files.logs.answers import Answers, DateOrder
from ba_desktop.files.logs.importing import read_logs
from ba_desktop.files.logs.merging.result import Import

__all__ = ["Answers", "DateOrder", "Import", "read_logs"]
