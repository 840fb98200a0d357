C     EACH STATEMENT HAS ONE MISTAKE, AND ALL ARE REPORTED.
      X = (1. + 2.
      X = 1. +
      GO TO
      FROBNICATE X
      IF (X .XOR. Y) STOP
      X = Y ? 2
      I = 34359738368
      CALL S(90HSHORT)
      CALL S(0H)
      CALL S('OPEN)
X = 1
    0 CONTINUE
   10+X = 2
      IF (X .GT. 0.) IF (Y .GT. 0.) STOP
      END
      SUBROUTINE NOEND
      SUBROUTINE LAST
      RETURN
