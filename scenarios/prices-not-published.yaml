description: The clock is at 2025-11-10, and imbalance prices are missing since noon the day before
clock: { now: 2025-11-10T09:00:00Z }
# The day-ahead price stays, so Open Data keeps its rows. They have nulls, and zeros in Denmark.
data:
  - {
      dataFlow: REP,
      filter: { BusinessType: Z74 },
      period: 2025-11-09T11:00Z/2025-11-09T23:00Z,
      remove: true,
    }
  - {
      dataFlow: REP,
      filter: { BusinessType: Z75 },
      period: 2025-11-09T11:00Z/2025-11-09T23:00Z,
      remove: true,
    }
  - {
      dataFlow: REP,
      filter: { BusinessType: B20 },
      period: 2025-11-09T11:00Z/2025-11-09T23:00Z,
      remove: true,
    }
  - {
      dataFlow: REP,
      filter: { BusinessType: B21 },
      period: 2025-11-09T11:00Z/2025-11-09T23:00Z,
      remove: true,
    }
  - {
      dataFlow: REP,
      filter: { BusinessType: B22 },
      period: 2025-11-09T11:00Z/2025-11-09T23:00Z,
      remove: true,
    }
