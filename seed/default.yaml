# The default market, in the format of --market: see docs/market.md.
# The MBAs, the TSOs and the Selecting Service are real. Everything else is fictional.

parties:
  brp1:
    name: Aurora Balance Oy
    code: 44X-MOCK-BRP1--K
    codingScheme: A01
    alternativeCode: '61100'
    alternativeCodingScheme: NSE
    country: FI
    roles: [A08]
  brp2: { name: Bifrost Kraft AS, code: '7080009990024', codingScheme: A10, country: NO, roles: [A08] }
  brp3: { name: Cirrus Elhandel AB, code: '61300', codingScheme: NSE, country: SE, roles: [A08] }
  bsp1: { name: Flexa Reserves Oy, code: 44X-MOCK-BSP1--E, codingScheme: A01, country: FI, roles: [A46] }
  dso1: { name: Järvilahden Verkko Oy, code: '6430009990110', codingScheme: A10, country: FI, roles: [A18] }
  dso2: { name: Älvbro Elnät AB, code: '62200', codingScheme: NSE, country: SE, roles: [A18] }
  dso3: { name: Fjordvåg Nett AS, code: NO-DSO3, codingScheme: NNO, country: NO, roles: [A18] }
  dso4: { name: Klitsø Net A/S, code: DK-DSO4, codingScheme: NDK, country: DK, roles: [A18] }
  dso5: { name: Backbone Grids, code: 44X-MOCK-DSO5--Q, codingScheme: A01, roles: [A18] }
  datahub: { name: Järvilahti Datahub, actsFor: dso1, country: FI, roles: [A18] }
  re1: { name: Lysgård Strøm AS, code: '7080009990215', codingScheme: A10, country: NO, roles: [A12] }
  re2: { name: Kaamos Sähkö Oy, code: FI-RE2, codingScheme: NFI, country: FI, roles: [A12] }
  re3: { name: Vinterljus El AB, code: '63300', codingScheme: NSE, country: SE, roles: [A12] }
  re4: { name: Havbris Energi A/S, code: 45X-MOCK-RE4---A, codingScheme: A01, country: DK, roles: [A12] }
  nemo: { name: Boreal Power Exchange, code: 11X-MOCK-NEMO--U, codingScheme: A01, roles: [A11] }
  selecting-service: { name: Selecting Service, code: 45V000000000066Q, codingScheme: A01, roles: [A36] }
  tso-dk: { name: Energinet, code: 10X1001A1001A248, codingScheme: A01, country: DK, roles: [A04] }
  tso-fi: { name: Fingrid, code: 10X1001A1001A264, codingScheme: A01, country: FI, roles: [A04] }
  tso-no: { name: Statnett, code: 10X1001A1001A38Y, codingScheme: A01, country: NO, roles: [A04] }
  tso-se: { name: Svenska kraftnät, code: 10X1001A1001A418, codingScheme: A01, country: SE, roles: [A04] }

users:
  brp1: { password: Passw0rd!, parties: [brp1] }
  brp2: { password: Passw0rd!, parties: [brp2] }
  brp3: { password: Passw0rd!, parties: [brp3] }
  bsp1: { password: Passw0rd!, parties: [bsp1] }
  dso1: { password: Passw0rd!, parties: [dso1] }
  dso2: { password: Passw0rd!, parties: [dso2] }
  dso3: { password: Passw0rd!, parties: [dso3] }
  dso4: { password: Passw0rd!, parties: [dso4] }
  dso5: { password: Passw0rd!, parties: [dso5] }
  datahub: { password: Passw0rd!, parties: [datahub] }
  re1: { password: Passw0rd!, parties: [re1] }
  re2: { password: Passw0rd!, parties: [re2] }
  re3: { password: Passw0rd!, parties: [re3] }
  re4: { password: Passw0rd!, parties: [re4] }
  nemo: { password: Passw0rd!, parties: [nemo] }
  selecting-service: { password: Passw0rd!, parties: [selecting-service] }
  tso-dk: { password: Passw0rd!, parties: [tso-dk] }
  tso-fi: { password: Passw0rd!, parties: [tso-fi] }
  tso-no: { password: Passw0rd!, parties: [tso-no] }
  tso-se: { password: Passw0rd!, parties: [tso-se] }
  provider: { password: Passw0rd!, parties: [brp1, dso1] }
  noaccess: { password: Passw0rd!, parties: [brp1], externalInterface: none }

mbas:
  DK1: { code: 10YDK-1--------W, codingScheme: A01, country: DK, tso: tso-dk, from: 2021-02-01 }
  DK2: { code: 10YDK-2--------M, codingScheme: A01, country: DK, tso: tso-dk, from: 2021-02-01 }
  FI: { code: 10YFI-1--------U, codingScheme: A01, country: FI, tso: tso-fi, from: 2017-05-01 }
  NO1: { code: 10YNO-1--------2, codingScheme: A01, country: NO, tso: tso-no, from: 2017-05-01 }
  NO2: { code: 10YNO-2--------T, codingScheme: A01, country: NO, tso: tso-no, from: 2017-05-01 }
  NO3: { code: 10YNO-3--------J, codingScheme: A01, country: NO, tso: tso-no, from: 2017-05-01 }
  NO4: { code: 10YNO-4--------9, codingScheme: A01, country: NO, tso: tso-no, from: 2017-05-01 }
  NO5: { code: 10Y1001A1001A48H, codingScheme: A01, country: NO, tso: tso-no, from: 2017-05-01 }
  SE1: { code: 10Y1001A1001A44P, codingScheme: A01, country: SE, tso: tso-se, from: 2017-05-01 }
  SE2: { code: 10Y1001A1001A45N, codingScheme: A01, country: SE, tso: tso-se, from: 2017-05-01 }
  SE3: { code: 10Y1001A1001A46L, codingScheme: A01, country: SE, tso: tso-se, from: 2017-05-01 }
  SE4: { code: 10Y1001A1001A47J, codingScheme: A01, country: SE, tso: tso-se, from: 2017-05-01 }

externalAreas:
  NSL: { name: North Sea Link, code: 50Y0JVU59B4JWQCU, codingScheme: A01, from: 2021-10-01 }

borders:
  FI-NO4: { mba: FI, neighbour: NO4, capacityMw: 100, brp: brp2 }
  FI-SE1: { mba: FI, neighbour: SE1, capacityMw: 1500, brp: brp1 }
  FI-SE3: { mba: FI, neighbour: SE3, capacityMw: 1200, directCurrent: true, brp: brp1 }
  SE1-SE2: { mba: SE1, neighbour: SE2, capacityMw: 3300, brp: brp1 }
  SE2-SE3: { mba: SE2, neighbour: SE3, capacityMw: 7300, brp: brp1 }
  SE3-SE4: { mba: SE3, neighbour: SE4, capacityMw: 5400, brp: brp2 }
  SE1-NO4: { mba: SE1, neighbour: NO4, capacityMw: 700 }
  SE2-NO3: { mba: SE2, neighbour: NO3, capacityMw: 1000 }
  SE2-NO4: { mba: SE2, neighbour: NO4, capacityMw: 300 }
  SE3-NO1: { mba: SE3, neighbour: NO1, capacityMw: 2100, brp: brp2 }
  SE3-DK1: { mba: SE3, neighbour: DK1, capacityMw: 700, directCurrent: true }
  SE4-DK2: { mba: SE4, neighbour: DK2, capacityMw: 1300 }
  DK1-DK2: { mba: DK1, neighbour: DK2, capacityMw: 600, directCurrent: true }
  DK1-NO2: { mba: DK1, neighbour: NO2, capacityMw: 1600, directCurrent: true }
  NO1-NO2: { mba: NO1, neighbour: NO2, capacityMw: 2200, brp: brp3 }
  NO1-NO3: { mba: NO1, neighbour: NO3, capacityMw: 500 }
  NO1-NO5: { mba: NO1, neighbour: NO5, capacityMw: 3900 }
  NO2-NO5: { mba: NO2, neighbour: NO5, capacityMw: 600 }
  NO3-NO4: { mba: NO3, neighbour: NO4, capacityMw: 1200 }
  NO3-NO5: { mba: NO3, neighbour: NO5, capacityMw: 500 }
  NO2-NSL: { mba: NO2, externalArea: NSL, capacityMw: 1400, brp: brp1 }

mgas:
  fi-south:
    {
      name: Järvilahti,
      code: 44Y-MOCK-FI-S--H,
      codingScheme: A01,
      mba: FI,
      dso: dso1,
      datahub: datahub,
      imbalanceRetailer: re1,
      from: 2017-05-01,
    }
  fi-north:
    name: Tunturila
    code: 44Y-MOCK-FI-N--0
    codingScheme: A01
    mba: FI
    dso: dso1
    datahub: [{ id: datahub, from: 2022-02-21 }]
    imbalanceRetailer: re2
    from: 2017-05-01
  fi-west:
    name: Merikari
    code: FI-MGA-WEST
    codingScheme: NFI
    mba: FI
    dso: [{ id: dso1, to: 2020-01-01 }, { id: dso2, from: 2020-01-01 }]
    imbalanceRetailer: re3
    from: 2017-05-01
  se-north:
    {
      name: Älvbro,
      code: ALV,
      codingScheme: NSE,
      mba: SE1,
      dso: dso2,
      imbalanceRetailer: re1,
      from: 2017-05-01,
    }
  se-middle:
    {
      name: Björkvik,
      code: BJV,
      codingScheme: NSE,
      mba: SE3,
      dso: dso2,
      imbalanceRetailer: re4,
      from: 2017-05-01,
    }
  se-south:
    name: Ekenäset
    code: EKN
    codingScheme: NSE
    mba: [{ id: SE3, to: 2019-01-01 }, { id: SE4, from: 2019-01-01 }]
    dso: dso2
    imbalanceRetailer: re3
    from: 2017-05-01
  no-east:
    {
      name: Granåsen,
      code: NO-MGA-EAST,
      codingScheme: NNO,
      mba: NO1,
      dso: dso3,
      imbalanceRetailer: re3,
      from: 2017-05-01,
    }
  no-south:
    {
      name: Fjordvåg,
      code: 50Y-MOCK-NO-S--6,
      codingScheme: A01,
      mba: NO2,
      dso: dso3,
      imbalanceRetailer: re1,
      from: 2017-05-01,
    }
  dk-west:
    {
      name: Klitsø,
      code: '901',
      codingScheme: NDK,
      mba: DK1,
      dso: dso4,
      imbalanceRetailer: re4,
      from: 2021-02-01,
    }
  # These feed the others. They stand for the rest of the system, so nobody answers for their imbalance.
  fi-grid: { code: 44Y-MOCK-FI-G--S, codingScheme: A01, mba: FI, dso: dso5, from: 2017-05-01 }
  se1-grid: { code: GR1, codingScheme: NSE, mba: SE1, dso: dso5, from: 2017-05-01 }
  se3-grid: { code: GR3, codingScheme: NSE, mba: SE3, dso: dso5, from: 2017-05-01 }
  se4-grid: { code: GR4, codingScheme: NSE, mba: SE4, dso: dso5, from: 2017-05-01 }
  no1-grid: { code: 50Y-MOCK-NO1-G-O, codingScheme: A01, mba: NO1, dso: dso5, from: 2017-05-01 }
  no2-grid: { code: 50Y-MOCK-NO2-G-J, codingScheme: A01, mba: NO2, dso: dso5, from: 2017-05-01 }
  dk1-grid: { code: '900', codingScheme: NDK, mba: DK1, dso: dso5, from: 2021-02-01 }

rbrs:
  re1-fi-south: { retailer: re1, mga: fi-south, consumption: brp1, production: brp1 }
  re1-fi-north: { retailer: re1, mga: fi-north, consumption: brp1, production: brp1 }
  re1-se-north: { retailer: re1, mga: se-north, consumption: brp1, production: brp1 }
  re1-no-south: { retailer: re1, mga: no-south, consumption: brp1, production: brp1 }
  re2-fi-north:
    retailer: re2
    mga: fi-north
    consumption: [{ id: brp1, to: 2024-01-01 }, { id: brp2, from: 2024-01-01 }]
    production: [{ id: brp1, to: 2024-01-01 }, { id: brp2, from: 2024-01-01 }]
  re2-se-north:
    retailer: re2
    mga: se-north
    consumption: [{ id: brp1, to: 2024-01-01 }, { id: brp2, from: 2024-01-01 }]
  re3-fi-west: { retailer: re3, mga: fi-west, consumption: brp2, production: brp2 }
  re3-se-south: { retailer: re3, mga: se-south, consumption: brp2, production: brp2 }
  re3-no-east: { retailer: re3, mga: no-east, consumption: brp2, production: brp2 }
  # One BRP for consumption and another for production.
  re4-fi-west: { retailer: re4, mga: fi-west, consumption: brp3, production: brp2 }
  re4-se-middle: { retailer: re4, mga: se-middle, consumption: brp3, production: brp3 }
  re4-no-east: { retailer: re4, mga: no-east, consumption: brp3, production: brp2 }
  re4-dk-west: { retailer: re4, mga: dk-west, consumption: brp3, production: brp3 }

regulationObjects:
  ro-fi-hydro: { code: 44W-MOCK-RO-FI1R, codingScheme: A01, mba: FI, brp: brp1, bsp: bsp1 }
  ro-fi-thermal: { code: 44W-MOCK-RO-FI2P, codingScheme: A01, mba: FI, brp: brp2, bsp: bsp1 }
  ro-se1-hydro: { code: RO-SE1, codingScheme: NSE, mba: SE1, brp: brp1, bsp: bsp1 }
  ro-se3-nuclear: { code: RO-SE3, codingScheme: NSE, mba: SE3, brp: brp3 }
  ro-no1-hydro: { code: RO-NO1, codingScheme: NNO, mba: NO1, brp: brp2, bsp: bsp1 }
  ro-no2-hydro: { code: RO-NO2, codingScheme: NNO, mba: NO2, brp: brp1, bsp: bsp1 }
  ro-dk1-wind: { code: RO-DK1, codingScheme: NDK, mba: DK1, brp: brp3, bsp: bsp1 }

consumption:
  re1-fi-south: { mga: fi-south, party: re1, averageMw: 180 }
  re1-fi-south-profiled: { mga: fi-south, party: re1, settlementMethod: E01, averageMw: 25 }
  re1-fi-south-losses: { mga: fi-south, party: re1, businessType: A15, averageMw: 6 }
  re1-fi-south-storage: { mga: fi-south, party: re1, assetType: B25, averageMw: 2 }
  brp1-fi-south-mill: { mga: fi-south, party: brp1, businessType: B28, averageMw: 45 }
  re1-fi-north: { mga: fi-north, party: re1, averageMw: 40 }
  re1-fi-north-own-use: { mga: fi-north, party: re1, businessType: B36, averageMw: 1 }
  re2-fi-north: { mga: fi-north, party: re2, averageMw: 55 }
  re3-fi-west: { mga: fi-west, party: re3, averageMw: 120 }
  re4-fi-west: { mga: fi-west, party: re4, averageMw: 35 }
  re1-se-north: { mga: se-north, party: re1, averageMw: 50 }
  re1-se-north-boilers: { mga: se-north, party: re1, businessType: A72, averageMw: 8 }
  re2-se-north: { mga: se-north, party: re2, averageMw: 30 }
  re4-se-middle: { mga: se-middle, party: re4, averageMw: 260 }
  re3-se-south: { mga: se-south, party: re3, averageMw: 90 }
  re3-no-east: { mga: no-east, party: re3, averageMw: 140 }
  re4-no-east: { mga: no-east, party: re4, averageMw: 20 }
  re4-no-east-pumped-storage: { mga: no-east, party: re4, businessType: A07, averageMw: 10 }
  re1-no-south: { mga: no-south, party: re1, averageMw: 110 }
  re1-no-south-profiled: { mga: no-south, party: re1, settlementMethod: E01, averageMw: 12 }
  re1-no-south-pumped-storage: { mga: no-south, party: re1, businessType: A07, averageMw: 9 }
  re1-no-south-pumped: { mga: no-south, party: re1, businessType: B27, averageMw: 4 }
  re4-dk-west: { mga: dk-west, party: re4, averageMw: 70 }
  re4-dk-west-flex: { mga: dk-west, party: re4, settlementMethod: E15, averageMw: 45 }

productionUnits:
  fi-hydro:
    {
      name: Koskivirta,
      code: '643000999000000013',
      codingScheme: A10,
      mga: fi-north,
      retailer: re1,
      assetType: B31,
      capacityMw: 120,
      regulationObject: ro-fi-hydro,
    }
  fi-wind:
    {
      name: Tuulivaara,
      code: '643000999000000020',
      codingScheme: A10,
      mga: fi-south,
      retailer: re1,
      assetType: B19,
      capacityMw: 90,
      regulationObject: ro-fi-hydro,
    }
  fi-solar:
    {
      name: Aurinkopelto,
      code: '643000999000000037',
      codingScheme: A10,
      mga: fi-south,
      retailer: re1,
      assetType: B16,
      productionType: Z02,
      capacityMw: 0.9,
    }
  fi-biogas:
    {
      name: Kaasula,
      code: '643000999000000044',
      codingScheme: A10,
      mga: fi-north,
      retailer: re2,
      assetType: B20,
      productionType: Z02,
      capacityMw: 0.8,
    }
  fi-thermal:
    {
      name: Lämpölä,
      code: '643000999000000051',
      codingScheme: A10,
      mga: fi-west,
      retailer: [{ id: re3, to: 2023-01-01 }, { id: re4, from: 2023-01-01 }],
      assetType: B37,
      capacityMw: 80,
      regulationObject: ro-fi-thermal,
    }
  fi-small-hydro:
    {
      name: Myllypuro,
      code: '643000999000000068',
      codingScheme: A10,
      mga: fi-west,
      retailer: re4,
      assetType: B31,
      productionType: Z02,
      capacityMw: 0.7,
    }
  fi-battery:
    {
      name: Akkula,
      code: '643000999000000075',
      codingScheme: A10,
      mga: fi-south,
      retailer: re1,
      assetType: B25,
      capacityMw: 8,
      regulationObject: ro-fi-hydro,
      from: 2023-01-01,
    }
  se-hydro:
    {
      name: Älvforsen,
      code: '735999999000000010',
      codingScheme: A10,
      mga: se-north,
      retailer: re1,
      assetType: B31,
      capacityMw: 150,
      regulationObject: ro-se1-hydro,
    }
  se-nuclear:
    {
      name: Kärnudden,
      code: '735999999000000027',
      codingScheme: A10,
      mga: se-middle,
      retailer: re4,
      assetType: B14,
      capacityMw: 450,
      regulationObject: ro-se3-nuclear,
    }
  no-east-hydro:
    {
      name: Granfoss,
      code: '707057999000000010',
      codingScheme: A10,
      mga: no-east,
      retailer: re3,
      assetType: B31,
      capacityMw: 130,
      regulationObject: ro-no1-hydro,
    }
  no-south-hydro:
    {
      name: Fjordfoss,
      code: '707057999000000027',
      codingScheme: A10,
      mga: no-south,
      retailer: re1,
      assetType: B31,
      capacityMw: 260,
      regulationObject: ro-no2-hydro,
    }
  dk-offshore:
    {
      name: Klitsø Rev,
      code: '571313999000000010',
      codingScheme: A10,
      mga: dk-west,
      retailer: re4,
      assetType: B18,
      capacityMw: 160,
      regulationObject: ro-dk1-wind,
    }

mergedProduction:
  re1-fi-south-solar: { mga: fi-south, retailer: re1, assetType: B16, productionType: Z02, capacityMw: 14 }
  re1-fi-south-thermal:
    { mga: fi-south, retailer: re1, assetType: B37, capacityMw: 12, regulationObject: ro-fi-hydro }
  re2-fi-north-wind: { mga: fi-north, retailer: re2, assetType: B19, productionType: Z02, capacityMw: 5 }
  re3-fi-west-wind:
    { mga: fi-west, retailer: re3, assetType: B19, capacityMw: 18, regulationObject: ro-fi-thermal }
  re4-fi-west-solar: { mga: fi-west, retailer: re4, assetType: B16, productionType: Z02, capacityMw: 4 }
  re3-se-south-solar: { mga: se-south, retailer: re3, assetType: B16, productionType: Z02, capacityMw: 20 }
  re1-no-south-hydro: { mga: no-south, retailer: re1, assetType: B31, productionType: Z02, capacityMw: 6 }
  re4-dk-west-solar: { mga: dk-west, retailer: re4, assetType: B16, productionType: Z02, capacityMw: 30 }

activatedReserves:
  fi-mfrr-scheduled:
    { regulationObject: ro-fi-hydro, businessType: A10, reasonCode: Z31, secondReasonCode: Z58, averageMw: 3 }
  fi-mfrr-direct:
    { regulationObject: ro-fi-hydro, businessType: A10, reasonCode: Z31, secondReasonCode: Z59, averageMw: 1 }
  fi-fcr: { regulationObject: ro-fi-hydro, businessType: A11, reasonCode: Z29, averageMw: 0.5 }
  fi-afrr:
    { regulationObject: ro-fi-hydro, businessType: A12, reasonCode: Z30, secondReasonCode: Z54, averageMw: 1 }
  fi-thermal-mfrr:
    {
      regulationObject: ro-fi-thermal,
      businessType: A10,
      reasonCode: Z31,
      secondReasonCode: Z58,
      averageMw: 2,
    }
  se1-fcr-n: { regulationObject: ro-se1-hydro, businessType: A11, reasonCode: Z40, averageMw: 0.5 }
  no1-afrr:
    {
      regulationObject: ro-no1-hydro,
      businessType: A12,
      reasonCode: Z30,
      secondReasonCode: Z55,
      averageMw: 1,
    }
  no2-special:
    {
      regulationObject: ro-no2-hydro,
      businessType: A10,
      reasonCode: Z35,
      secondReasonCode: Z59,
      averageMw: 2,
    }
  dk1-mfrr:
    { regulationObject: ro-dk1-wind, businessType: A10, reasonCode: Z31, secondReasonCode: Z58, averageMw: 1 }

capacityReserves:
  fi-mfrr: { mba: FI, brp: brp1, bsp: bsp1, businessType: A10, reasonCode: Z31, averageMw: 25 }
  fi-fcr-n: { mba: FI, brp: brp1, bsp: bsp1, businessType: A11, reasonCode: Z40, averageMw: 6 }
  fi-fcr-d: { mba: FI, brp: brp1, bsp: bsp1, businessType: A11, reasonCode: Z41, averageMw: 12 }
  fi-ffr: { mba: FI, brp: brp1, bsp: bsp1, businessType: A11, reasonCode: Z56, averageMw: 3 }
  fi-afrr: { mba: FI, brp: brp1, bsp: bsp1, businessType: A12, reasonCode: Z30, averageMw: 8 }
  no1-mfrr: { mba: NO1, brp: brp2, bsp: bsp1, businessType: A10, reasonCode: Z31, averageMw: 15 }
  dk1-mfrr: { mba: DK1, brp: brp3, bsp: bsp1, businessType: A10, reasonCode: Z31, averageMw: 10 }

exchanges:
  fi-south-feed: { inMga: fi-south, outMga: fi-grid }
  fi-north-feed: { inMga: fi-north, outMga: fi-grid }
  fi-west-feed: { inMga: fi-west, outMga: fi-grid }
  se-north-feed: { inMga: se-north, outMga: se1-grid }
  se-middle-feed: { inMga: se-middle, outMga: se3-grid }
  se-south-feed-se3: { inMga: se-south, outMga: se3-grid, to: 2019-01-01 }
  se-south-feed: { inMga: se-south, outMga: se4-grid, from: 2019-01-01 }
  no-east-feed: { inMga: no-east, outMga: no1-grid }
  no-south-feed: { inMga: no-south, outMga: no2-grid }
  dk-west-feed: { inMga: dk-west, outMga: dk1-grid }
  fi-south-west: { inMga: fi-south, outMga: fi-west, averageMw: 12 }
  fi-se-north: { inMga: fi-north, outMga: se-north, averageMw: 8 }
  no-se-middle: { inMga: no-east, outMga: se-middle, averageMw: 6 }

exchangeTrades:
  re1-re2: { exchange: fi-se-north, inRetailer: re1, outRetailer: re2 }
  re3-re4: { exchange: no-se-middle, inRetailer: re3, outRetailer: re4 }

bilateralTrades:
  brp1-brp2-fi: { mba: FI, inParty: brp1, outParty: brp2, averageMw: 20 }
  re1-re3-fi: { mba: FI, inParty: re3, outParty: re1, agreementId: '1001', averageMw: 8 }
  re2-re4-fi: { mba: FI, inParty: re2, outParty: re4, agreementId: '1002', averageMw: 5 }
  brp2-brp3-se3: { mba: SE3, inParty: brp2, outParty: brp3, averageMw: 30 }
  brp2-brp3-no1: { mba: NO1, inParty: brp3, outParty: brp2, averageMw: 10 }
  brp1-brp3-se1: { mba: SE1, inParty: brp3, outParty: brp1, averageMw: 10 }
  brp1-brp3-dk1: { mba: DK1, inParty: brp1, outParty: brp3, averageMw: 10 }

pxTrades:
  brp1-fi: { mba: FI, party: brp1 }
  brp1-se1: { mba: SE1, party: brp1 }
  brp1-no2: { mba: NO2, party: brp1 }
  brp1-dk1: { mba: DK1, party: brp1 }
  brp2-fi: { mba: FI, party: brp2 }
  brp2-se1: { mba: SE1, party: brp2, from: 2024-01-01 }
  brp2-se3: { mba: SE3, party: brp2 }
  brp2-se4: { mba: SE4, party: brp2, from: 2019-01-01 }
  brp2-no1: { mba: NO1, party: brp2 }
  brp3-fi: { mba: FI, party: brp3 }
  brp3-se1: { mba: SE1, party: brp3 }
  brp3-se3: { mba: SE3, party: brp3 }
  brp3-no1: { mba: NO1, party: brp3 }
  brp3-dk1: { mba: DK1, party: brp3 }
  brp1-fi-auction: { mba: FI, party: brp1, processType: A02, averageMw: 3, from: 2024-06-14 }
  brp1-fi-continuous: { mba: FI, party: brp1, processType: A19, averageMw: 4 }
  brp1-no2-nsl: { mba: NO2, party: brp1, processType: Z15, averageMw: 20, from: 2021-10-01 }
  brp2-fi-continuous: { mba: FI, party: brp2, processType: A19, averageMw: 2 }
  re1-fi: { mba: FI, party: re1, averageMw: 30 }
  re2-fi: { mba: FI, party: re2, averageMw: 20 }
  re3-fi: { mba: FI, party: re3, averageMw: 15 }
  re4-se3: { mba: SE3, party: re4, averageMw: 15 }
