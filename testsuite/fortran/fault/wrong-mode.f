      WRITE (1) X
      REWIND 1
      READ (1,1) X
    1 FORMAT (F5.0)
      END
