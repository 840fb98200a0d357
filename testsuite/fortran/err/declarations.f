      SUBROUTINE S(A, N, A, R)
      REAL I
      INTEGER I
      DIMENSION B(N), C(0), D, E(2), E(3), F(1,1,1,1,1,1,1,1), A(R)
      COMMON N, G, G /S/ H /ONE/ P(2) /TWO/ Q
      EQUIVALENCE (P, Q), (E(1), U), (E(2), U), (V(3), G), (N, W)
      DIMENSION V(3)
      EXTERNAL E
      DATA N/1/, E(3)/1./, X/Y/, E(J)/2./
      DATA Y, Z/1./, T/1., 2./, K/1.5/
      END
      FUNCTION F(X, *)
      DIMENSION F(2)
      RETURN 1
      END
      ENTRY E
      END
      BLOCK DATA
      X = 1.
      END
