description: Yesterday, 2025-03-30, had 23 hours and 92 quarters
clock: { now: 2025-03-31T09:00:00Z }
