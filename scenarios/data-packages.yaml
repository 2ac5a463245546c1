description: brp1, bsp1 and dso1 get data packages of the last 14 days, each day at 13:00 CET/CEST
market:
  parties:
    brp1: { packages: [Imbalance, Consumption, Imbalance prices] }
    bsp1: { packages: [Activated reserves, Capacity reserves] }
    dso1: { packages: [MGA imbalance, MGA exchanges] }
