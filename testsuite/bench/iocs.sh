# A million card images, from tape to tape: by moving each through .READ and .WRITE, and by .COPY.
# shellcheck source=/dev/null
. ./measure.bash

# copy_job NAME CARD...: the cards read a block of FROM and pass it to TO.
copy_job() {
    {
        printf '%s\n' '$IBMAP COPY' 'FROM   FILE    ,UT1' 'TO     FILE    ,UT2,OUTPUT' 'CARD   BSS     14'
        printf '%s\n' 'GO     NULL'
        printf '       %s\n' 'TSX     .OPEN,4' 'PZE     FROM' 'TSX     .OPEN,4' 'PZE     TO'
        printf '%s\n' 'NEXT   TSX     .READ,4'
        printf '       %s\n' 'PZE     FROM,,SYSDMP' 'PZE     DONE' "${@:2}" 'TRA     NEXT'
        printf '%s\n' 'DONE   CALL    EXIT' '       END     GO'
    } > "$WORK/$1.job"
}

copy_job moving 'IORT    CARD,,**' 'TSX     .WRITE,4' 'PZE     TO' 'IORT    CARD,,14'
copy_job locating 'IORTN   **,,**' 'TSX     .COPY,4' 'PZE     FROM,,TO'
for cards in 10000 1000000; do
    seq -f 'CARD %075.0f' "$cards" > "$WORK/cards"
    "$X7090" run "$WORK/moving.job" --text=FROM="$WORK/cards" --tape=TO="$WORK/from.p7b"
    for way in moving locating; do
        run=("$X7090" run "$WORK/$way.job" --tape=FROM="$WORK/from.p7b" --tape=TO="$WORK/to.p7b")
        printf '%7d cards, %-8s  %6.3f s  %6d kB\n' "$cards" "$way" "$(median_seconds "${run[@]}")" \
            "$(peak_memory "${run[@]}")"
        cmp "$WORK/from.p7b" "$WORK/to.p7b"
    done
done
