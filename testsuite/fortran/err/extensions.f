      IMPLICIT INTEGER (Z-A)
      COMPLEX*16 C
      CHARACTER*4 NAME
      DIMENSION A(*)
      READ (5,1,END=2,END=2) X
      WRITE (6,1,END=2) X
    1 FORMAT (F5.1)
      PUNCH *, X
      REWIND 100
      DO 2 I = 1, 2, 0
    2 X = F(*)
      IF (SENSE LIGHT 1) 2
      READ DRUM 1, 2, X
B     X = 8
B     X = Y / Z
      IF (X < 1.) STOP
      END
      SUBROUTINE STRICT
      IMPLICIT NONE
      X = X + 1
      END
