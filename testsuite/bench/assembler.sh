# Cards assembled in a second of CPU time, from source to deck, at two sizes of one assembly.
. ./measure.bash

# write_source BLOCKS: ten cards a block, of which one calls a macro of three lines. The program is
# absolute, so that it may go round core and be of any length.
write_source() {
    printf '%s\n' '$IBMAP BENCH   SYSMOD' 'SUM    MACRO   A,B,C' '       CLA     A' '       ADD     B' \
        '       STO     C' '       ENDM    SUM'
    awk -v blocks="$1" 'BEGIN {
        for (i = 0; i < blocks; i++) {
            printf "* BLOCK %d ADDS TWO WORDS, AND GOES ON TO THE NEXT\n", i
            printf "A%-5d AXT     %d,1           SET THE COUNT\n", i, i % 100
            printf "       SUM     (D%d,1),=%d,D%d+1\n", i, i % 500, i
            printf "       TIX     A%d+1,1,1\n       SXA     *+1,4\n", i
            printf "       TRA     A%d\n", (i + 1) % blocks
            printf "D%-5d DEC     %d,%d.5E-3\n       BCI     2,SOME LETTERS\n", i, i, i
            printf "       VFD     O6/17,15/E%d,15/A%d\nE%-5d EQU     D%d-A%d\n", i, i, i, i, i
        }
    }'
    echo '       END'
}

for blocks in 3000 30000; do
    write_source $blocks > "$WORK/source.job"
    echo "$(wc -l < "$WORK/source.job") $(median_seconds "$X7090" compile "$WORK/source.job" -o /dev/null)"
    [ ! -s "$WORK/err" ] || head -n 3 "$WORK/err" >&2
done | awk '
    { printf "%7d cards %7.3f s %9.0f cards a second\n", $1, $2, $1 / $2; seconds[NR] = $2 }
    END { printf "ten times the cards take %.1f times as long\n", seconds[2] / seconds[1] }'
