# --dialect=ibm against the verdicts of IBM's compiler, and what export says of IBM's library.

write_cards() {
    local statement
    while read -r statement; do
        case $statement in
        '>'*) echo "${statement#>}" ;;
        [0-9]*) printf '%5s %s\n' "${statement%% *}" "${statement#* }" ;;
        *) echo "      $statement" ;;
        esac
    done <<< "${1//; /$'\n'}"
    [[ $1 == *' END' ]] || echo '      END'
}

# judge_all VERDICT STATUS STATUS_UNDER_IBM TEXT
judge_all() {
    local verdict program count=0
    while read -r verdict program; do
        [ "$verdict" = "$1" ] || continue
        write_cards "$program" > p.f
        { expect_status "$2" x7090 compile p.f -o /dev/null &&
            expect_status "$3" x7090 compile --dialect=ibm p.f -o /dev/null &&
            [[ $(< err) == *$4* ]]; } || { echo "$program"; false; }
        count=$((count + 1))
    done < "$TESTSUITE/fortran/verdicts.txt"
    [ $count -gt 0 ]
}

test_what_ibm_took() { judge_all takes 0 0 ''; }
test_extensions() { judge_all extension 0 1 ' is an extension'; }
test_what_is_wrong() { judge_all refuses 1 1 'error: '; }

test_export_warns_of_what_ibms_library_lacks() {
    cat > p.f <<'END'
      NAMELIST /GROUP/ X
      READ (5,GROUP)
      READ (5,1,END=2) X
      READ 1, X
      PUNCH 1, X
      PRINT *, X
      REWIND 9
      X = ERFC(X)
    1 FORMAT (T2, G9.2, 2(2(2(I1))))
    2 END
END
    expect_status 0 x7090 export p.f -o p.cbn
    local place
    for place in 2:15 3:21 4:7 5:7 6:13 7:14 8:11 9:15 9:29; do
        expect_line err "p.f:$place: warning: IBM's library cannot run "
    done
    expect_line err "p.f:9:19: warning: IBM's library takes a G field for an E"
}

test_export_is_silent_on_what_the_compiler_alone_extends() {
    cat > p.f <<'END'
      IMPLICIT REAL*8 (D)
      D = ASIN(.5) + SQRTF(2.) + NINT(1.5)
      WRITE (6,1) D + 1
    1 FORMAT (' D IS', D20.12)
      END
END
    expect_status 0 x7090 export p.f -o p.cbn
    [ ! -s err ]
}

# On IBM's system a program could have an ASIN or an XABSF of its own.
test_a_deck_keeps_a_name_that_is_otherwise_built_in() {
    cat > p.f <<'END'
      WRITE (6,1) ASIN(1.), XABSF(-2.), NINT(1., 2.)
    1 FORMAT (2F5.1, I3)
      END
      FUNCTION ASIN(X)
      ASIN = 90.
      END
END
    cat > q.f <<'END'
      FUNCTION XABSF(X)
      XABSF = X
      END
      FUNCTION NINT(X, Y)
      NINT = 7
      END
END
    expect_status 0 x7090 run p.f q.f
    expect_line out '90.0 -2.0  7'
}
