# --check and --zero-core.

# stops_with LINE TEXT: --check stops the program on standard input there, and says this.
stops_with() {
    cat > p.f
    expect_status 3 x7090 run --check p.f < /dev/null
    expect_line err "p.f:$1: error: $2"
}

test_subscript_above_its_bound() {
    stops_with 5 'a subscript of A is 4, which is above its bound of 3' <<'END'
      CALL S(3)
      END
      SUBROUTINE S(N)
      DIMENSION A(3,3)
      A(N+1,1) = 0.
      END
END
    expect_line err 'p.f:1: note: called from here'
    expect_status 0 x7090 run p.f
}

test_subscript_below_one() {
    stops_with 3 'a subscript of A is -1, which is below 1' <<'END'
      DIMENSION A(3)
      I = 1
      A(I-2) = 0.
      END
END
}

test_adjustable_bound() {
    stops_with 6 'a subscript of B is 3, which is above its bound of 2' <<'END'
      DIMENSION A(9)
      CALL S(A, 2)
      END
      SUBROUTINE S(B, N)
      DIMENSION B(N)
      B(3) = 0.
      END
END
}

test_dummy_array_ends_with_the_callers() {
    stops_with 7 'this subscript is out of bounds: it reaches word 4 of B, and the array that was passed has 3' <<'END'
      DIMENSION A(4)
      CALL S(A(2))
      END
      SUBROUTINE S(B)
      DIMENSION B(1)
      DO 1 I = 1, 4
    1 B(I) = 0.
      END
END
}

test_unset_variable() {
    stops_with 4 'SUM is used, but has never been set' <<'END'
      X = 1.
      IF (X .LT. 0.) SUM = 0.
      DO 1 I = 1, 3
    1 SUM = SUM + X
      END
END
}

test_unset_element_of_common() {
    stops_with 3 'element 2 of A is used, but has never been set' <<'END'
      COMMON A(2)
      A(1) = 0.
      WRITE (6,1) A
    1 FORMAT (2F5.1)
      END
END
}

test_unset_argument_of_the_library() {
    stops_with 1 'Y is used, but has never been set' <<'END'
      X = SQRT(Y)
      END
END
}

test_function_without_a_value() {
    stops_with 4 'F is used, but has never been set' <<'END'
      X = F(1.)
      END
      FUNCTION F(X)
      RETURN
      END
END
}

test_number_of_arguments() {
    stops_with 1 'S takes 2 arguments, and is given 1' <<'END'
      CALL S(1.)
      END
      SUBROUTINE S(X, Y)
      END
END
}

test_type_of_an_argument_through_a_dummy_procedure() {
    stops_with 5 'argument 1 of T should be real, and is integer' <<'END'
      EXTERNAL T
      CALL S(T)
      END
      SUBROUTINE S(P)
      CALL P(1)
      END
      SUBROUTINE T(X)
      Y = X
      END
END
}

test_type_of_a_function() {
    stops_with 1 'F is integer, and its caller takes it for real' <<'END'
      X = F(1)
      END
      INTEGER FUNCTION F(I)
      F = I
      END
END
}

test_type_of_an_argument_of_the_library() {
    stops_with 1 'argument 1 of SQRT should be real, and is integer' <<'END'
      X = SQRT(2)
      END
END
}

test_loop_too_long_for_an_index_register() {
    stops_with 2 'a parameter of this DO is 40000' <<'END'
      N = 40000
      DO 1 I = 1, N
    1 CONTINUE
      END
END
}

test_right_programs_pass_the_checks() {
    for job in "$TESTSUITE"/fortran/val/{program,array-adj,entry,external,function-sub,nonstandard}*.job; do
        x7090 run --check --carriage=raw "$job" | cmp - "${job%.job}.out"
    done
}

test_zero_core() {
    cat > p.f <<'END'
      COMMON J
      I = I + J + 1
      WRITE (6,1) I
    1 FORMAT (I13)
      END
END
    [ "$(x7090 run p.f)" -ne 1 ]
    [ "$(x7090 run --zero-core p.f)" -eq 1 ]
}
