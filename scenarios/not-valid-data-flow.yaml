description: Every upload is refused with NOT_VALID_DATA_FLOW
rules:
  - when: { service: msgs }
    respond: { resultCode: NOT_VALID_DATA_FLOW }
