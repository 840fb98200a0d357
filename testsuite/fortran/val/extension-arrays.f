C     BOUNDS IN COMMON OR LEFT UNSAID, AND ONE SUBSCRIPT FOR SEVERAL.
      DIMENSION K(2,3)
      COMMON M
      DATA K(5)/55/
      DO 1 I = 1, 4
    1 K(I) = 10*I
      M = 2
      CALL SHOW(K)
      END
      SUBROUTINE SHOW(K)
      DIMENSION K(M,*)
      COMMON M
      WRITE (6,1) 3HK =, K(2,2), K(5)
    1 FORMAT (A4, 2I4)
      END
