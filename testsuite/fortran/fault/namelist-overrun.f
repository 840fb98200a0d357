      DIMENSION A(2)
      NAMELIST /IN/ A
      READ (5,IN)
      END
