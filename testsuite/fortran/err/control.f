    1 CONTINUE
    1 CONTINUE
    2 FORMAT (I5)
      GO TO 3
      GO TO 2
      GO TO (1, 1), X
      IF (X) 1, 1
      DO 1 I = 1, 2
      DO 2 I = 1, 2
      DO 4 X = 1, 2
    4 CONTINUE
      DO 5 I = 1, 2
      DO 6 J = 1, 2
    5 CONTINUE
    6 CONTINUE
      IF (I .EQ. 1) GO TO 7
      DO 7 I = 1, 2
    7 X = 1.
      END
