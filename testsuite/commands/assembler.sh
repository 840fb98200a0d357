# What compile makes of MAP and FAP, and the way back from compiled code to a deck.

# card_words FILE: the words of each binary card, in octal, a card to a line without its last zeros.
card_words() {
    local bytes column word line
    od -An -v -tu1 -w160 "$1" | while read -ra bytes; do
        line=
        for ((column = 0; column < 144; column += 6)); do
            printf -v word '%02o' "${bytes[@]:column:6}"
            line+=" $word"
        done
        while [[ $line = *' 000000000000' ]]; do line=${line% *}; done
        echo "${line# }"
    done
}

# The words are those that IBM's IBSFAP punched.
test_fap_gives_ibms_words() {
    for source in "$TESTSUITE"/fap/words/*.fap; do
        x7090 compile --emit=words "$source" | diff - "${source%.fap}.words"
    done
}

test_compiled_code_assembles_to_the_same_deck() {
    for source in "$TESTSUITE"/fortran/val/*.{job,f}; do
        for model in 7090 7094; do
            x7090 compile --model=$model --emit=map "$source" -o printed.job 2> /dev/null || continue
            x7090 compile --model=$model "$source" -o direct.cbn 2> /dev/null
            x7090 compile printed.job -o assembled.cbn 2> err
            cmp direct.cbn assembled.cbn || { echo "$source for the $model"; false; }
            [ ! -s err ] || { cat err; false; }
            echo "$source" >> compared
        done
    done
    [ "$(wc -l < compared)" -ge 100 ]
}

test_assembled_code_runs_the_same_when_printed() {
    for source in "$TESTSUITE"/map/val/*.job; do
        x7090 compile --emit=map "$source" -o printed.job 2> /dev/null
        x7090 run --carriage=raw printed.job 2> err | diff - "${source%.job}.out" ||
            { echo "$source"; cat err; false; }
    done
}

# These are the cards that IBM's IBSFAP punches for this program.
test_relocatable_cards() {
    cat > go.fap <<'END_OF_PROGRAM'
       ENTRY   GO
       EXTERN  EX
GO     CALL    SUB,A,C
       TSX     $OTHER,4
A      PZE     A+2000,,C
       CLA     =5
C      COMMON  3
D      COMMON  1
       PZE     D,,A-100
       ORG     20
       VFD     18/A,18/EX
       TCM     1,,2,3
       ICC     5
       DSEK    12,345,67
       CLA     1,,32767
       BSS     2
       END
END_OF_PROGRAM
    x7090 compile --emit=cards go.fap -o go.cbn
    diff <(card_words go.cbn) - <<'END_OF_CARDS'
400504000000 675367705600 000003000040 000000077455 274660606060 000000000003
200512000000 304215650061 002222553400 000000000000 256760606060 626422606060 466330255160 007400400001 007400000007 007400077461 007400400002 077461003727 050000000037 077643077456
200506000027 572425512455 500000000000 000000000000 000007000000 530002200001 700000200005 101201021203 040506071212 077777000001
200501000037 200501000044 000000000000 000000000000 000000000005
END_OF_CARDS
}

test_secondary_entry_is_negative() {
    printf '%s\n' '       ENTRY   Q' '       ENTRY   -R' 'Q      PZE     1' 'R      PZE     2' \
        '       END' > q.fap
    x7090 compile --emit=cards q.fap -o q.cbn
    [ "$(card_words q.cbn | head -n 1)" = \
        '400506000000 224647414145 000000000002 000000000000 506060606060 000000000000 516060606060 400000000001' ]
}

test_absolute_cards() {
    cat > abs.job <<'END_OF_PROGRAM'
$IBMAP ABS     ABSMOD
       ORG     64
GO     OCT     1,2
       BSS     1
       OCT     3
       TCD     GO+1
       UNPNCH
       OCT     4
       PUNCH
       FUL
       OCT     5,6
       END     GO
END_OF_PROGRAM
    x7090 compile --emit=cards abs.job -o abs.cbn
    diff <(card_words abs.cbn) - <<'END_OF_CARDS'
000502000100 000502000103 000000000001 000000000002
000501000103 000501000106 000000000003
000500000101
000000000005 000000000006
000500000100
END_OF_CARDS
}

test_file_cards_are_punched() {
    cat > files.job <<'END_OF_PROGRAM'
$IBMAP F
LONG   FILE    AVERYLONGFILENAME2,A(1),B(2),OUTPUT,MXBCD,REELS,MIN=30,
       ETC     NOPOOL,HOLD,HIGH,NSLBL=FOO,ACT=3,CKPTS,OPTHCV
       LABEL   AVERYLONGFILENAME2,777,3,,PARTS ON HAND
       PZE     LONG
       END
END_OF_PROGRAM
    x7090 compile files.job -o files.cbn
    card_words files.cbn > words
    expect_line words ' 701003100036 264646606060 216525517043 464527263143 254521442502'
    x7090 compile --emit=map files.job -o printed.job
    x7090 compile printed.job -o - | cmp - files.cbn
}

test_forms_that_do_not_suit_are_refused() {
    write_hello hello.f
    expect_status 1 x7090 compile --emit=words hello.f
    expect_line err 'that needs an absolute assembly'
    expect_status 1 x7090 compile --emit=cards hello.f -o hello.cbn
    expect_no_file hello.cbn
}

test_listing() {
    cat > twice.map <<'END_OF_PROGRAM'
TWICE  SAVE
       CLA*    3,4
       ADD*    3,4            ONCE MORE
       TXI     *+1,1,N
       TRA     OTHER
N      EQU     5
       END
END_OF_PROGRAM
    x7090 compile twice.map --listing=listing -o twice.cbn
    expect_line listing ' 00007  0400 60 4 00003  10000      3         ADD*    3,4            ONCE MORE'
    expect_line listing ' 00010  1 00005 1 00011  10001'
    expect_line listing ' 00011  0020 00 0 00000  10010'
    expect_line listing ' TWICE   REAL     LENGTH 00000, AT 00000'
    expect_line listing ' N                00005  00010'
    expect_line listing ' OTHER          VIRTUAL  00011'
}

test_listing_of_compiled_code() {
    write_hello hello.f
    x7090 compile hello.f --listing=listing -o hello.cbn
    expect_line listing 'WRITE (6,1)'
    expect_line listing ' .FWRD.  VIRTUAL'
}

test_runaway_generation_stops() {
    printf '%s\n' 'M      MACRO   A' '       M       (A,A)' '       ENDM    M' '       M       X' \
        '       END' > wide.map
    expect_status 1 x7090 compile wide.map -o deck
    expect_line err 'more than the limit of 20010000 characters'
    printf '%s\n' '       DUP     2,30000' '       DUP     1,30000' '       PZE' '       END' > long.map
    expect_status 1 x7090 compile long.map -o deck
    expect_line err 'more than the limit of 200080 lines'
    expect_no_file deck
}

test_late_field_is_a_remark_to_ibm() {
    printf '%s\n' '       ABS' '       CLA      5' '       END' > late.fap
    expect_status 0 x7090 compile --emit=words late.fap
    expect_line out '00000 050000000005'
    expect_line err 'starts after column 16'
    expect_status 0 x7090 compile --emit=words --dialect=ibm late.fap
    expect_line out '00000 050000000000'
}

# IBM's assembler refuses CALL 0.
test_call_of_an_argument_is_printed_with_stars() {
    printf '%s\n' '      SUBROUTINE S(F)' '      CALL F(1)' '      RETURN' '      END' > s.f
    x7090 compile --emit=map s.f > printed
    expect_line printed 'CALL    **('
}
