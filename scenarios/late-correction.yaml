description: Metering for 2025-11-09 is corrected on the 20th, and the client must come back for the final imbalance
clock: { now: 2025-11-11T10:00:00Z, frozen: true }
data:
  # The retailer re1 is in brp1's balance.
  - dataFlow: REC
    filter: { MGA: fi-north, PartyRE: re1, BusinessType: A04 }
    period: 2025-11-09
    value: -8
    quality: temporary
    visibleUntil: 2025-11-20T10:00:00Z
  - dataFlow: REC
    filter: { MGA: fi-north, PartyRE: re1, BusinessType: A04 }
    period: 2025-11-09
    value: -10.5
    quality: metered
    visibleFrom: 2025-11-20T10:00:00Z
expect:
  - description: The client fetches brp1's Finnish imbalance of 2025-11-09 once it is final, which it is from 2025-11-24
    when: { dataFlow: IM, sender: brp1, attributes: { MBA: FI }, period: 2025-11-09, dataStatus: final }
