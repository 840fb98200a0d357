C     A UNIT ABOVE 8 IS A SCRATCH TAPE OF ITS OWN.
      N = 99
      WRITE (25) 25
      WRITE (N) N
      REWIND N
      REWIND N - 74
      READ (99) I
      READ (25) J
      WRITE (6,1) I, J
    1 FORMAT (2I4)
      END
