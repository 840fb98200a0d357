      X = 1O.5
      X = O.5
      X = 2.O
      GO TO 1O
   2O CONTINUE
      DO 3O I = 1, 2
   30 CONTINUE
   40 FORMAT (I1O)
   50 FORMAT (1OX, I5)
   60 FORMAT (F5.O)
      END
