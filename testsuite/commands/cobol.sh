# COBOL programs that need files beside them.

# cobol FILE: standard input is the source from column 8 on.
cobol() {
    sed 's/^/       /' > "$1"
}

test_copy_takes_a_file_beside_the_source() {
    mkdir source
    cobol source/part.cpy <<'END'
01  PART.
    02 PART-NAME PICTURE X(4) VALUE 'BOLT'.
    02 STOCK PICTURE 99 VALUE 12.
END
    cobol source/main.cob <<'END'
DATA DIVISION.
01  ORDER.
    02 WANTED COPY PART REPLACING STOCK BY HOW-MANY.
    02 FILLER PICTURE X VALUE '/'.
PROCEDURE DIVISION.
    ADD 1 TO HOW-MANY OF WANTED. DISPLAY ORDER.
END
    expect_status 0 x7090 run source/main.cob
    expect_line out 'BOLT13/'
}

test_copy_that_cannot_end_is_an_error() {
    cobol loop.cpy <<< 'COPY LOOP. COPY LOOP.'
    cobol main.cob <<< 'PROCEDURE DIVISION. COPY LOOP. COPY NOTHING.'
    expect_status 1 x7090 run main.cob
    expect_line err 'LOOP copies itself'
    expect_line err 'there is no file NOTHING to copy'
}

# write_tape_program WAY FD_CLAUSES CONTROLS: the procedures are standard input.
write_tape_program() {
    cobol "$1.cob" <<END
ENVIRONMENT DIVISION.
FILE-CONTROL. SELECT REEL-1 ASSIGN TO SYSUT1.
I-O-CONTROL. $3
DATA DIVISION.
FILE SECTION.
FD  REEL-1 $2.
01  NOTICE.
    02 LENGTH PICTURE 99.
    02 LETTER PICTURE X OCCURS 40 TIMES DEPENDING ON LENGTH.
PROCEDURE DIVISION.
$(cat)
END
}

write_two_notices() {
    write_tape_program write "$1" '' <<'END'
    OPEN OUTPUT REEL-1. WRITE NOTICE FROM '02HIDDEN'.
    WRITE NOTICE FROM '20A LONGER ONE FOLLOWS IT'. CLOSE REEL-1.
END
    x7090 run write.cob --tape=sysut1=reel.p7b
}

test_records_keep_their_lengths_on_a_bcd_tape() {
    write_two_notices 'BLOCK CONTAINS 3 RECORDS'
    write_tape_program read 'BLOCK CONTAINS 3 RECORDS' '' <<'END'
    OPEN INPUT REEL-1.
P.  READ REEL-1 AT END STOP RUN. DISPLAY NOTICE '/'. GO TO P.
END
    expect_status 0 x7090 run read.cob --tape=sysut1=reel.p7b
    expect_line out '02HI/'
    expect_line out '20A LONGER ONE FOLLOWS/'
}

test_a_tape_error_is_a_fault_or_runs_its_procedure() {
    write_two_notices 'RECORDING MODE IS BINARY'
    write_tape_program read 'RECORDING MODE IS BINARY' 'APPLY SEQUENCE-CHECK ON REEL-1.' <<'END'
DECLARATIVES.
D SECTION. USE AFTER STANDARD ERROR PROCEDURE ON INPUT.
E.  DISPLAY 'BAD BLOCK'. STOP RUN.
END DECLARATIVES.
P.  OPEN INPUT REEL-1. READ REEL-1 AT END STOP RUN.
END
    expect_status 0 x7090 run read.cob --tape=sysut1=reel.p7b
    expect_line out 'BAD BLOCK'
    sed -i '/DECLARATIVES/,/END DECL/d' read.cob
    expect_status 3 x7090 run read.cob --tape=sysut1=reel.p7b
    expect_line err "a block of 'REEL-1' has a wrong parity, check sum or sequence number"
}

test_cobol_is_the_main_program_wherever_it_stands() {
    printf '      SUBROUTINE TWICE(N)\n      N = 2 * N\n      RETURN\n      END\n' > twice.f
    cobol main.cob <<'END'
DATA DIVISION.
77  N PICTURE 99 COMPUTATIONAL SYNCHRONIZED RIGHT VALUE 21.
PROCEDURE DIVISION.
    ENTER LINKAGE-MODE. CALL 'TWICE' USING N. ENTER COBOL.
    DISPLAY 'N IS ' N.
END
    expect_status 0 x7090 run twice.f main.cob
    expect_line out 'N IS 42'
}
