      CALL OUTER(3)
      END
      SUBROUTINE OUTER(N)
      CALL INNER(N)
      END
      SUBROUTINE INNER(N)
      GO TO (1,1), N
    1 END
