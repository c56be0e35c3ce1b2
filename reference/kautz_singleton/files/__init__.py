"""Designs, matrices and outcomes on disk.

`source` opens a file. `table` and `brackets` cut its text into rows of cells, and `cells` and
`names` say what one cell means. On those stand the two readers: `designs` and `outcomes`.
"""
