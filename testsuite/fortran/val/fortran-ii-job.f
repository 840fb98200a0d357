*     A JOB FOR THE FORTRAN MONITOR SYSTEM
*     XEQ
*     LIST
      DIMENSION A(3)
      FREQUENCY 2(1,2,1)
      XHALFF(I) = I/2
      IRATEF(X) = X/4.
      READ INPUT TAPE 5, 1, A, N
    1 FORMAT (3F5.1, I5)
      WRITE TAPE 2, A
      REWIND 2
      READ TAPE 2, X, Y, Z
      R = SQRTF(X) + ABSF(Y) + MAX1F(X,Y,Z) + FLOATF(XMODF(N,4))
      K = XHALFF(N) + XFIXF(LOGF(EXPF(2.5)))
      S = IRATEF(1.)
      M = N*30000
      WRITE OUTPUT TAPE 6, 3, R, K, S, M
    3 FORMAT (F6.1, I3, F6.2, I8)
      SENSE LIGHT 2
      IF (SENSE LIGHT 2) 4, 9
    4 IF (SENSE LIGHT 2) 9, 5
    5 IF (SENSE SWITCH 1) 9, 6
    6 IF ACCUMULATOR OVERFLOW 9, 7
    7 X = X/0.
      IF DIVIDE CHECK 2, 9
F     COS
    2 CALL APPLY (COS)
    9 CALL EXIT
      END (1,0,0,0,1)
*     LABEL
      SUBROUTINE APPLY (FUN)
      Y = FUNF(0.)
      WRITE OUTPUT TAPE 6, 1, Y
    1 FORMAT (F6.1)
      RETURN
      END
*     DATA
  4.0 -1.5  9.0    7
