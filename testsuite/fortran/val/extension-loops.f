C     LOOPS THAT AN INDEX REGISTER CANNOT COUNT.
      DIMENSION K(7)
      N = 3
      DO 1 I = -N, N
    1 K(I+4) = I
      WRITE (6,2) (K(I), I = 7, 1, -2)
    2 FORMAT (8I11)
      M = 0
      DO 3 I = 1, 100000
    3 M = M + I
      DO 4 I = N - 5, -9, -N
      DO 4 J = 2*N, N, 1 - N
    4 WRITE (6,2) M, I, J
      END
