"""The mutants that may survive, as patterns over `old line => new line`, each with its reason."""

KERNEL = {
    r"=> self\.(next|path|order) = filled\((2 \* )?len\(source\), (-0|-2|[~+]?1|not 1)\)$": (
        "each cell is written before it is read"
    ),
    r"=> if self\.root >= len\(self\.first\):$": "the root never passes n",
    r"=> if self\.free\[here\] != 0:$": "free space is never negative",
    r"=> self\.mid = min\(self\.hi, self\.hi\)$": (
        "after a Move, a rotation stops at the freed place before it reaches any older edge"
    ),
    r"=> if self\.mid != self\.hi:$": "mid never passes hi",
    r"=> if self\.lo >= self\.hi:$": "lo never passes hi",
}

CHECKER = {
    r"nlargest\(3, rooms\)": "where the third roomiest fits, one of the first two does",
    r"=> delivers = there (is \S+ and there !=|== \S+ and there [<>]) here$": (
        "`delivers` is a short cut, and `may_go` decides what it now leaves out"
    ),
    r"^return None => pass$": "a function that runs off its end returns None",
}
