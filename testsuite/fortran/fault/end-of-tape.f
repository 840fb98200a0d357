      WRITE (1) X
      REWIND 1
      READ (1) X
      WRITE (6,1)
    1 FORMAT (13H THIS IS KEPT)
      READ (1) X
      END
