description: The clock stands a minute before October 2025. Advance it, and Z05 becomes A59, B19 and so on
clock: { now: 2025-09-30T21:59:00Z, frozen: true }
