# Sources and data as people have them. Each form must give what the clean file gives.

write_clean_files() {
    cat > clean.f <<'END'
C     A COMMENT
      READ (5,10) N, WORD
   10 FORMAT (I3, 1X, A6)
      N = (N + 1) * 2
      CALL LEAVE(&20)
      STOP
   20 WRITE (6,30) N, WORD
   30 FORMAT (I4, 1X, A6, 51H TEXT THAT RUNS ON TO COLUMN 72
     1AND MORE, 'Q=(+)')
      END
      SUBROUTINE LEAVE(*)
      RETURN 1
      END
END
    echo ' 20 WORD' > clean.data
    x7090 run clean.f < clean.data > wanted
    expect_line wanted ' 42 WORD   TEXT THAT RUNS ON TO COLUMN 72            AND MOREQ=(+)'
}

# source_through COMMAND...: the source may go through this filter.
source_through() {
    write_clean_files
    "$@" < clean.f > p.f
    x7090 run p.f < clean.data 2>&1 | cmp - wanted
}

# both_through COMMAND...: and so may the data.
both_through() {
    source_through "$@"
    "$@" < clean.data > data
    x7090 run p.f < data 2>&1 | cmp - wanted
    x7090 run p.f --reader=data 2>&1 | cmp - wanted
}

with_ending() {
    printf "%s$1" "$(cat)"
}

test_lower_case() { both_through tr '[:upper:]' '[:lower:]'; }
test_cr_lf() { both_through sed 's/$/\r/'; }
test_cr_alone() { both_through tr '\n' '\r'; }
test_byte_order_mark() { both_through sed '1s/^/\xef\xbb\xbf/'; }
test_utf16() { both_through iconv -t UTF-16; }
test_utf16_le_without_a_mark() { both_through iconv -t UTF-16LE; }
test_utf16_be_without_a_mark() { both_through iconv -t UTF-16BE; }
test_no_final_newline() { both_through with_ending ''; }
test_final_control_z() { both_through with_ending '\n\032'; }
test_control_z_on_the_last_line() { both_through with_ending '\032'; }
test_final_form_feed() { both_through with_ending '\n\f'; }
test_latin1_in_a_comment() { source_through sed '1s/$/ \xe9t\xe9/'; }
test_tabs() { source_through sed -E 's/^     1/\t1/; s/^      /\t/; s/^   (..) /\1\t/'; }
test_sequence_numbers() { source_through sed -E ':a; /^.{72}/!{s/$/ /; ba}; s/$/PROG0010/'; }
test_commercial_punch() { source_through sed "y/(=+'/%#\&@/; s/)/\xe2\x8c\x91/g"; }
test_lozenge_in_latin1() { source_through sed 's/(/%/g; s/)/\xa4/g'; }
test_lozenge_as_less_than() { source_through sed 'y/()/%</'; }

test_text_beyond_column_72() {
    printf '      X = 1.%60s+ 2.\n      END\n' '' > p.f
    expect_status 0 x7090 run p.f
    expect_line err 'p.f:1:73: warning: the text beyond column 72 is not part of the statement'
}

test_character_that_bcd_lacks() {
    printf '      WRITE (6,1)\n    1 FORMAT (4H A:B)\n      END\n' > p.f
    expect_status 0 x7090 run p.f
    expect_line err 'p.f:2:19: warning: the 7090 has no such character; a blank takes its place'
    expect_line out 'A B'
}
