C     WHAT HAS NOT BEEN READ KEEPS ITS VALUE.
      DIMENSION K(9)
      NAMELIST /GROUP/ N
      WRITE (1) 1, 2
      END FILE 1
      WRITE (1) 3
      REWIND 1
      READ (1,ERR=1) I, J, N
      STOP
    1 READ (1,END=2) I
      STOP
    2 READ (1,END=9) N
      WRITE (6,3) I, J, N
    3 FORMAT (9I3)
      READ (5,3,END=9,ERR=4) I, J
      STOP
    4 READ (5,*,END=5) (K(N), N = 1, 9)
      STOP
    5 N = N - 1
      WRITE (6,3) I, J, (K(M), M = 1, N)
      READ (5,GROUP,END=6)
      STOP
    6 WRITE (6,3) N
    9 END
