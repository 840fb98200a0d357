C     IBM'S LIBRARY COMPLAINED OF THESE AND WENT ON.
      READ (5,1) I
      READ (5,1) J
    1 FORMAT (I5)
      READ (5,2) X
    2 FORMAT (E10.0)
      WRITE (6,3) I, J, X
    3 FORMAT (2I6, E16.8)
      BIG = 1.E30
      ZERO = 0.
      A = BIG * BIG
      B = 1. / BIG / BIG
      C = SQRT(-4.)
      D = ALOG(ZERO)
      E = EXP(100.)
      F = ZERO ** ZERO
      WRITE (6,4) A, B, C, D, E, F
    4 FORMAT (3E16.8)
      END
