      WRITE (6,1) I, J
    1 FORMAT (I100, I33)
      END
