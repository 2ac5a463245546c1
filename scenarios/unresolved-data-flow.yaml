description: Every upload is refused with UNRESOLVED_DATA_FLOW
rules:
  - when: { service: msgs }
    respond: { resultCode: UNRESOLVED_DATA_FLOW }
