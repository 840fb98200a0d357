      NAMELIST /IN/ A
      READ (5,IN)
      END
