description: Yesterday, 2025-10-26, had 25 hours and 100 quarters
clock: { now: 2025-10-27T09:00:00Z }
