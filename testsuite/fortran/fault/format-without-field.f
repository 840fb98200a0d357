      WRITE (6,1) I
    1 FORMAT (5H TEXT)
      END
