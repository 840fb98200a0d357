      DOUBLE PRECISION H
      H = .5D0
      WRITE (6,1) ASIN(.5), ACOS(.5), ERFC(.5), SIND(30.), COSD(90.),
     1            TAND(45.), ANINT(-2.5), LOG10(100.)
    1 FORMAT (4F12.7)
      WRITE (6,2) DTAN(H), DASIN(H), DACOS(H), DSINH(H), DCOSH(H),
     1            DTANH(H), DERF(H), DGAMMA(H), DINT(-5*H), DFLOAT(3)
    2 FORMAT (2D24.14)
      WRITE (6,3) NINT(2.5), NINT(-2.4), IDNINT(-7*H), IAND(12,10),
     1            IOR(12,10), IEOR(12,10)
    3 FORMAT (6I4)
      END
