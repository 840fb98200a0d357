# What the benchmarks share. The peer is IBM's IBSYS under SIMH's i7094, and is run only if
# IBSYS_TAPES names a folder that holds the system tapes ASYS1.BIN and ASYS8.BIN.

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

# cpu_seconds COMMAND...: its output goes to $WORK/out.
cpu_seconds() {
    local TIMEFORMAT='%3U %3S'
    { time timeout 600 "$@" > "$WORK/out" 2> "$WORK/err" < /dev/null; } 2>&1 | awk '{ print $1 + $2 }'
}

median_seconds() {
    for _ in 1 2 3; do cpu_seconds "$@"; done | sort -n | sed -n 2p
}

has_peer() {
    [ -f "${IBSYS_TAPES:-}/ASYS1.BIN" ] && command -v i7094 > /dev/null
}

# peer_seconds JOB
peer_seconds() (
    mkdir "$WORK/peer"
    "$(dirname "$X7090")/testsuite/bench/input_tape" "$1" "$WORK/peer/a3"
    cp "$IBSYS_TAPES/ASYS1.BIN" "$WORK/peer/a1"
    cp "$IBSYS_TAPES/ASYS8.BIN" "$WORK/peer/a2"
    cd "$WORK/peer" || exit
    printf '%s\n' '$IBSYS' '$STOP' > cards
    {
        printf '%s\n' 'set cpu 7094' 'att cdr cards' 'att cdp punch' 'att lpt online'
        for unit in {1..10}; do printf '%s\n' "set mta$unit format=p7b" "att mta$unit a$unit"; done
        printf '%s\n' 'boot mta1' 'det all' quit
    } > script
    cpu_seconds i7094 script
    grep -q 'END OF JOBS' online || echo "the peer did not finish $1" >&2
    rm -rf "$WORK/peer"
)

# compare_jobs JOB...: CPU time from source to print-out. Each job must print its NAME.out.
compare_jobs() {
    local job ours theirs
    has_peer || echo "No peer: that takes Debian's simh, and IBSYS_TAPES (see docs/performance.md)."
    for job in "$@"; do
        ours=$(median_seconds "$X7090" run --carriage=raw --online=/dev/null "$job")
        cmp -s "$WORK/out" "${job%.job}.out" || echo "$job printed something else" >&2
        theirs=0
        if has_peer; then theirs=$(peer_seconds "$job"); fi
        echo "$(basename "$job" .job) $ours $theirs"
    done | awk '
        { printf "%-12s x7090 %7.3f s", $1, $2 }
        $3 { printf "   IBSYS on SIMH %7.3f s   ratio %6.2f", $3, $3 / $2; sum += log($3 / $2); n++ }
        { print "" }
        END { if (n) printf "geometric mean of the ratios: %.2f\n", exp(sum / n) }'
}

# peak_memory COMMAND...: in kilobytes.
peak_memory() {
    /usr/bin/time --format=%M --output="$WORK/memory" "$@" > /dev/null < /dev/null
    cat "$WORK/memory"
}
