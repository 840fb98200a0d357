# Commercial Translator: the console, tapes and cards, the listing, and its monitor's cards.

programs=$TESTSUITE/comtran/programs

test_display_stop_and_keys() {
    x7090 run "$programs/display.ct" > out 2> err
    diff - out <<'END'
PAY IS $67.75 AND 01K $67.75
KEY 35 IS UP
AT 8,00 STOP 77
GOING ON
END
    expect_line err 'the program goes on'
}

test_card_files() {
    printf '%-72sSERIAL01\nTWO\n' ONE > cards
    x7090 run "$programs/cards.ct" --reader=cards --punch=punched
    printf 'ONE\nTWO\n' | diff - punched
}

test_on_error() {
    printf 'ONE\nTWO\n' > lines
    x7090 run "$programs/copy.ct" --text=SOURCE=lines --tape=TARGET=good.p7b
    x7090 run "$programs/copy.ct" --tape=SOURCE=good.p7b --text=TARGET=- | diff lines -
    # The first character of the second block loses its parity.
    { head -c 18 good.p7b; printf '\223'; tail -c +20 good.p7b; } > bad.p7b
    x7090 run "$programs/copy.ct" --tape=SOURCE=bad.p7b --text=TARGET=copied > out
    expect_line out 'BAD BLOCK'
    echo ONE | diff - copied
}

test_listing() {
    x7090 compile "$TESTSUITE/comtran/val/warnings.ct" -o deck.cbn --listing=listing 2> err
    expect_line listing '1,00   R               01RECORD'
    expect_line listing '8,00      1  the program flows into LAST'
    x7090 compile "$TESTSUITE/comtran/val/crypt-jumps.ct" -o deck.cbn --listing=listing
    expect_line listing '2,00   GN)001          02'
    expect_line listing '1   LISTING                         OU'
}

test_library_files() {
    printf '      %s\n' '*DATA' "WORDS           01             'FROM A FILE'" > words.ct
    printf '      %s\n' '*PROCEDURE' 'SHOW. DISPLAY IT.' > show.ct
    printf '      %s\n' '*DATA' 'MINE              COPY         LIBRARY WORDS' '*PROCEDURE' \
        '      INCLUDE HERE SHOW WITH MINE FOR IT.' '      STOP RUN.' '*FINISH' > main.ct
    [ "$(x7090 run main.ct)" = 'FROM A FILE' ]
}

test_map_runs_the_same() {
    local source=$TESTSUITE/comtran/val/crypt-jumps
    x7090 compile "$source.ct" --emit=map -o program.map
    x7090 run --carriage=raw program.map | diff "$source.out" -
}

test_job_without_load_is_not_run() {
    { printf '$EXECUTE       CT\n$CMPLE SHOW    LIST\n'; cat "$programs/display.ct"; } > job
    x7090 run job > out 2> err
    [ ! -s out ]
    expect_line err 'lacks the option LOAD'
}

test_each_end_of_file_ends_a_program() {
    echo '$EXECUTE       CT' > job
    for name in ONE TWO; do
        { echo "\$CMPLE $name     LOAD"; cat "$programs/display.ct"; echo '~'; } >> job
    done
    [ "$(x7090 run job 2> err | grep -c 'GOING ON')" = 2 ]
}

# load_cards FILE CARD...: a job that loads the deck COPY with these cards.
load_cards() {
    printf '%s\n' '$EXECUTE       CT' '$LOAD  COPY    FILES' "${@:2}" > "$1"
}

test_loader_cards() {
    x7090 compile "$programs/copy.ct" -o copy.cbn
    load_cards job \
        'COPY  *FILE   1 *IN        I HD                       SOURCE' \
        'COPY  *FILE   2 *OU        P HD                       TARGET' \
        'COPY  *SPEC   2   20' \
        'COPY  *POOL   1   20    5' \
        'COPY  *GROUP  1  1  1   2 COPY(2)'
    echo ' A CARD' | x7090 run job copy.cbn --map=listing > out
    echo 'A CARD' | diff - out
    expect_line listing '5 buffers of 20 words, for'
}

test_wrong_loader_cards() {
    x7090 compile "$programs/copy.ct" -o copy.cbn
    load_cards job 'COPY  *POOL   1   XX      9' 'COPY  *FILEQU  1,2' 'COPY  *OTHER' \
        'COPY  *FILE   1  IN        Q                          SOURCE'
    expect_status 1 x7090 run job copy.cbn
    expect_line err 'job:3:17: error: columns 17-20 are for a number'
    expect_line err "no deck 'COPY' here has a file 9"
    expect_line err 'x7090 has no *FILEQU'
    expect_line err 'the loader has no such card'
    expect_line err 'job:6:28: error: this means nothing in column 28'
}

test_example() {
    x7090 run "$TESTSUITE/../examples/invoice.ct" < "$TESTSUITE/../examples/invoice.data" > out
    expect_line out 'IN ALL             $1,259.01'
}
