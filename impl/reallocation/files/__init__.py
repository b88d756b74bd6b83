"""Reading and writing files. Private: `api` holds the functions that `reallocation` hands on.

`reader` gives each file to the reader of its form, JSON or one of the `tables`, and has the draft
validated. The modules named `*_output` write, and so does `bundle`.
"""
