      WRITE (1) X
      REWIND 1
      READ (1) X, Y
      END
