      DIMENSION A(6), K(30)
      DOUBLE PRECISION D
      COMPLEX C
      LOGICAL L
      DATA A/6*-1./, J/9/, K/30*7/
      READ *, I, A
      READ (5,*) D, C, L, NAME, J
      PRINT *, 'I IS', I, A
      WRITE (*,*) D, C, L, J, 1E10
      WRITE (6,*)
      WRITE (6,*) (K(M), M = 1, 12)
      WRITE (*,1) NAME
    1 FORMAT (1X, A6)
      END
