description: Every upload is refused with DIRECTION_UNRESOLVED
rules:
  - when: { service: msgs }
    respond: { resultCode: DIRECTION_UNRESOLVED }
