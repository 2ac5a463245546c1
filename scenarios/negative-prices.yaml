description: Spot and imbalance prices are below zero in every MBA, around a clock set to 2025-06-15
clock: { now: 2025-06-15T09:00:00Z }
data:
  - dataFlow: REP
    filter: { BusinessType: A62 }
    period: 2025-06-14/2025-06-17
    resolution: PT1H
    values: [-5.01, -12.5, -48.33, -500, -0.01, -20]
  # Up-regulation would otherwise lift some imbalance prices above zero.
  - dataFlow: REP
    filter: { BusinessType: B20 }
    period: 2025-06-14/2025-06-15
    value: -0.01
