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

test_example() {
    x7090 run "$TESTSUITE/../examples/invoice.ct" < "$TESTSUITE/../examples/invoice.data" > out
    expect_line out 'IN ALL             $1,259.01'
}
