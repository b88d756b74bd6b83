"""Values, their `validation`, and `text` for people. Nothing here opens a file. Private."""
