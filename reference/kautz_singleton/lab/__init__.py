"""Laboratories' matrices and outcomes. This module is the only door: import nothing behind it.

docs/files.md states the rules. Once `basics.reading` has its text, every file takes the same steps:

    separator   text -> the table's lines -> its separator
    rows        lines -> rows of cells
    titles      rows -> the titles, which are skipped, and the data
    matrices/   data -> a design, as a matrix or as lists of members
    outcomes/   data -> its form -> the positive tests

A step returns what it found, with any notes for the user, or raises `InputError`. It changes
nothing that it is given. Start at `matrices/forms` or `outcomes/forms`.

A function named `refuse_…` only raises, and one named `doubt_…` only returns warnings. One named
`check_…` may do either. To see how a sound file is read, pass over all three. The one
exception is a table that is refused as a matrix, which is then tried as lists of members.

The steps share a vocabulary: `cells` for results, `names` for tests, items and wells, and
`headings` for columns. `formats/` opens what is not a text table, such as a workbook.
`cross_check` lets the design say whether the files were read rightly.
"""

from .cross_check import CrossCheck
from .matrices import Origin, read_design, read_design_and_origin
from .matrices.forms import MatrixOptions
from .matrices.labels import LABEL_CHOICES
from .matrices.writing import matrix_lines, write_matrix
from .outcomes import OutcomeFile, read_outcomes
from .outcomes.forms import LIST_TITLE
from .outcomes.options import CHOICES, Options

__all__ = [
    "CHOICES",
    "LABEL_CHOICES",
    "LIST_TITLE",
    "CrossCheck",
    "MatrixOptions",
    "Options",
    "Origin",
    "OutcomeFile",
    "matrix_lines",
    "read_design",
    "read_design_and_origin",
    "read_outcomes",
    "write_matrix",
]
