      CALL SLITE(5)
      END
