      CALL THERE
      X = MISSNG(1.)
      END
      SUBROUTINE THERE
      CALL ABSENT
      END
