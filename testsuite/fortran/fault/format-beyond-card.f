      READ (5,1) I, J
    1 FORMAT (I80, I10)
      END
