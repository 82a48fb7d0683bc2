"""Bytes of a user's file -> typed tables whose cells trace back to file, sheet and row.

`reader` runs the stages, each a folder, on one `sheet` after another:

1. `formats`: bytes to grids of cells.
2. `headers`: the sheets that hold the table, and their header.
3. `columns`: which columns are read, and as what.
4. `rows`: which rows are data.
5. `unused`: whether the other columns can be left alone.
6. `values`: the typed table, and the faults of its cells.

All of them ask `spelling` what one cell can mean, and write to `messages`. `arrays` is their arithmetic. `advice`
tries the answers to each doubt, and `account` tells what was done, as data.
"""
