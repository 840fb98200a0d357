    1 FORMAT (I)
    2 FORMAT (F10)
    3 FORMAT (I5, 99HSHORT)
    4 FORMAT (I5, 'OPEN)
    5 FORMAT (I5, Z8)
    6 FORMAT (2(I5)
    7 FORMAT (I5) X
    8 FORMAT (0I5)
    9 FORMAT (-2I5)
   10 FORMAT (PE10.3)
   11 FORMAT (I40000)
   12 FORMAT (I5, 3)
   13 FORMAT (((((((((((I5)))))))))))
      FORMAT (I5)
   14 CONTINUE
      WRITE (6,14)
      WRITE (6,15)
      WRITE (6,X)
      READ (5,1) X + 1.
      END
