C     EQUIVALENCE BRINGS D AND THEN B TO THE HEAD OF COMMON.
      DIMENSION E(2)
      COMMON A, B, C, D
      EQUIVALENCE (D, E(2)), (B, G)
      E(1) = 5.
      A = 1.
      B = 2.
      C = 3.
      D = 4.
      CALL SHOW
      END
      SUBROUTINE SHOW
      DIMENSION ALL(5)
      COMMON ALL
      WRITE OUTPUT TAPE 6, 1, ALL
    1 FORMAT (5F4.0)
      END
