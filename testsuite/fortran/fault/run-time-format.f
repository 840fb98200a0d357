      DIMENSION F(2)
      DATA F/12H(1X,I5,?,I5)/
      WRITE (6,F) I, J
      END
