      GO TO K, (1)
    1 STOP
      END
