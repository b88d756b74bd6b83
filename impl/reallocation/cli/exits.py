"""The exit codes, which mean the same for every command."""

YES = 0
NO = 1
BAD_INPUT = 2
UNDECIDED = 3
OUR_FAULT = 4
INTERRUPTED = 130
CLOSED_PIPE = 141
