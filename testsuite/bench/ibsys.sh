# IBM's system itself, on x7090's machine and on SIMH's: a small FORTRAN job, from LOAD to the end.
. ./measure.bash

job=../fortran/val/if-forms.job
if has_peer; then
    ours=$(median_seconds "$X7090" run --ibsys="$IBSYS_TAPES" --carriage=raw "$job")
    cmp -s "$WORK/out" "${job%.job}.out" || echo "$job printed something else" >&2
    echo "$ours $(peer_seconds "$job")" |
        awk '{ printf "IBSYS on x7090 %.3f s   on SIMH %.3f s   ratio %.1f\n", $1, $2, $2 / $1 }'
else
    echo "Not run: this takes Debian's simh, and IBSYS_TAPES (see docs/performance.md)."
fi
