      N = -3
      REWIND N
      END
