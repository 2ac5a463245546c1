description: The clock is two days past the BSP go-live, so reserves for the last week give INVALID_TIME_INTERVAL
# Ask as BRP up to 2022-10-09T22:00Z, and as BSP from then on.
clock: { now: 2022-10-12T08:00:00Z }
