      DIMENSION X(8)
      DOUBLE PRECISION D
      DATA X/.05, .1, 1.5, -99.996, 1234., 9999.6, 12345., 0./
      WRITE (6,1) X
    1 FORMAT (4G12.4)
      READ (5,2) I, Y, D
    2 FORMAT (G3, 2G15.2)
      WRITE (6,3) I, Y, D, .TRUE., Y*1E6
    3 FORMAT (G5.1, 1PG12.4, G22.14, G2.0, G12.4)
      END
