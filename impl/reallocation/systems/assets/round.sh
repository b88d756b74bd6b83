#!/bin/sh
# Round %(number)s of %(count)s. Its moves run together. If you run it again, it skips what has arrived.

# High availability moves a guest in its own time. This is how long we wait for it.
tries=$((${WAIT_MINUTES:-30} * 6))
failed=0
fail() { printf '%%s\n' "$*" >&2; failed=1; }

# A node knows a guest only once it has arrived.
present() { pvesh get "$1/config" >/dev/null 2>&1; }
running() {
    case $(pvesh get "$1/status/current" --output-format json 2>/dev/null | tr -d ' ') in
        *'"lock":"migrate"'* | *'"qmpstatus":"paused"'*) false ;;
        *'"status":"running"'*) true ;;
        *) false ;;
    esac
}
earlier() { "$@" || fail "This round is out of turn: $2 is not $1."; }
ready() { present "$1" || "$2" "$3" || fail "$1 has left, and $3 is not $2."; }
arrived() { "$@" || fail "$2 is not $1."; }
await() {
    until "$@" || [ "$tries" -le 0 ]; do tries=$((tries - 1)); sleep 10; done
    arrived "$@"
}

%(before)s
[ "$failed" = 0 ] || { echo 'Nothing was moved.' >&2; exit 1; }

moves=
%(starts)s
for move in $moves; do wait "$move" || tries=0; done

# pvesh exits with 0 even if its task fails, so only the guests can tell.
%(after)s
exit "$failed"
