C     NAMELIST IN BOTH SPELLINGS, AND WHAT IT WRITES READ BACK.
      DIMENSION A(2,3), K(9), TITLE(2)
      LOGICAL L(3)
      DOUBLE PRECISION D
      COMPLEX C(3)
      NAMELIST /ALL/ N, A, K, L, D, C /TEXT/ TITLE, N
      DATA K/9*-1/
      READ (5,ALL)
      READ (5,ALL)
      WRITE (6,ALL)
      WRITE (1,ALL)
      REWIND 1
      A(2,3) = 0
      C(3) = 0
      READ (1,ALL)
      READ (5,TEXT)
      WRITE (6,1) A(2,3), C(3), TITLE, N
    1 FORMAT (3F6.1, 1X, 2A6, I3)
      END
