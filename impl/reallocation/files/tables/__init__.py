"""One path from any table to a draft.

`text`, `records` and `workbook` each turn one kind of file into a `Grid` of cells. A `Table` finds
the header in a grid, by the names in `headers`, and `choice` settles which of two columns is meant.
`instances`, `answers` and `targets` say what the columns mean.
"""
