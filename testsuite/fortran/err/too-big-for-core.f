      DIMENSION A(100,100), SMALL(10)
      COMMON B(150,100) /TABLE/ C(9000)
      A(1,1) = B(1,1) + C(1) + SMALL(1)
      END
