      DIMENSION A(2,2)
      LOGICAL L
      COMPLEX C
      F(X) = X + 1.
      X = A(1,1,1)
      X = L + 1.
      L = X
      IF (X) STOP
      IF (C .GT. C) STOP
      IF (C) 1, 1, 1
    1 X = C ** C
      X = ABS(X, X) + AMAX1(X) + F(X, X)
      X = (X, Y)
      I = 7HTOOLONG
      B(1) = 2.
      Y = X(1)
      CALL X
      Y = G($1)
      Y = ABS(I)
      END
