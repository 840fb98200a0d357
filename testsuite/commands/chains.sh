# Chain programs, on both families of machines.

write_chain() {
    cat > chain.job <<'END_OF_JOB'
$IBJOB
$CHAIN WHOLE
$IBFTC MAIN
      COMMON /C/ K
      K=1
      DO 1 I=1,2
      CALL CHAIN(1)
    1 CALL CHAIN(2)
      CALL SHOW(K)
      END
$IBFTC SHOWS
      SUBROUTINE SHOW(N)
      WRITE (6,1) N
    1 FORMAT (1X,I3)
      END
$ENTRY
$LINK  FIRST
$IBFTC ONE
      COMMON /C/ K
      DATA N/0/
      N=N+1
      K=NEXT(K)+N
      CALL CHNXIT
      END
$IBFTC NEXT1
      FUNCTION NEXT(K)
      NEXT=K+1
      END
$ENTRY
$LINK  SECOND
$IBFTC NEXT2
      FUNCTION NEXT(K)
      NEXT=K*10
      END
$IBFTC TWO
      COMMON /C/ K
      K=NEXT(K)
      CALL SHOW(K)
      CALL CHNXIT
      END
$ENTRY         TWO
$ENDCH
END_OF_JOB
}

test_links_have_their_own_names_and_come_in_afresh() {
    write_chain
    for model in 7044 7090 7094; do
        [ "$(x7090 run --model=$model chain.job | tr -d '\n')" = ' 30320320' ]
    done
}

# expect_complaint STATUS EDIT TEXT
expect_complaint() {
    sed "$2" chain.job > wrong.job
    expect_status "$1" x7090 run wrong.job
    expect_line err "$3"
}

test_wrong_chains_are_reported() {
    write_chain
    expect_complaint 1 '/ENDCH/d' 'no $ENDCH card'
    expect_complaint 1 '/^\$CHAIN/d' 'belongs between $CHAIN and $ENDCH'
    expect_complaint 1 '/ENTRY/s/TWO/ONE/' 'link 2 has no entry point or deck ONE'
    expect_complaint 1 's/K=1$/K=NEXT(1)/' 'undefined external NEXT'
    expect_complaint 3 's/CHAIN(2)/CHAIN(3)/' 'there are 2'
    expect_complaint 3 's/CALL CHNXIT/CALL CHAIN(2)/' 'only the main link can call CHAIN'
}
