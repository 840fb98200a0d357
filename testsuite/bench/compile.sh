# How fast FORTRAN is compiled, whether that is linear, and how soon a short program has printed.
. ./measure.bash

# write_routines COUNT PARAGRAPHS: a paragraph is ten lines, with a loop nest, a branch and a call.
write_routines() {
    awk -v count="$1" -v paragraphs="$2" 'BEGIN {
        for (r = 1; r <= count; r++) {
            printf "      SUBROUTINE S%d(A,N)\n      DIMENSION A(N,N),B(50)\n      COMMON /C/ T,K\n", r
            for (p = 1; p <= paragraphs; p++) {
                printf "C     PARAGRAPH %d\n      X%d=T+%d.\n", p, p, p
                printf "      IF (K.GT.%d) GO TO %d\n      K=K+1\n", p, 2 * p + 1
                printf "      DO %d I=1,N\n      Y=B(I)*X%d\n", 2 * p, p
                printf "      IF (Y.LT.0.) T=Y\n%5d A(I,1)=Y\n", 2 * p
                printf "      CALL OUT(X%d)\n%5d CONTINUE\n", p, 2 * p + 1
            }
            print "      END"
        }
    }' > "$WORK/source.f"
}

measure() {
    write_routines "$2" "$3"
    local lines seconds memory
    lines=$(wc -l < "$WORK/source.f")
    seconds=$(median_seconds "$X7090" compile "$WORK/source.f" -o /dev/null)
    [ ! -s "$WORK/err" ] || head -n 3 "$WORK/err" >&2
    memory=$(peak_memory "$X7090" compile "$WORK/source.f" -o /dev/null)
    awk -v name="$1" -v lines="$lines" -v seconds="$seconds" -v memory="$memory" 'BEGIN {
        printf "%-16s %7d lines %7.3f s %8.0f lines/s %6.1f MB\n",
            name, lines, seconds, lines / (seconds ? seconds : 0.001), memory / 1024 }'
}

measure "100 routines" 100 10
measure "1000 routines" 1000 10
measure "one routine" 1 60
measure "one routine" 1 600

cat > "$WORK/short.f" <<'END_OF_PROGRAM'
      DIMENSION A(10)
      S=0.
      DO 1 I=1,10
      A(I)=SQRT(FLOAT(I))
    1 S=S+A(I)
      WRITE (6,2) A
      WRITE (6,2) S
    2 FORMAT (1X,10F8.4)
      STOP
      END
END_OF_PROGRAM
cpu_seconds bash -c 'for _ in {1..200}; do "$0" run "$1"; done' "$X7090" "$WORK/short.f" |
    awk '{ printf "ten lines, from source to print-out: %.1f ms\n", $1 * 1000 / 200 }'
