description: Every upload is refused with NOT_UNIQUE_MESSAGE
rules:
  - when: { service: msgs }
    respond: { resultCode: NOT_UNIQUE_MESSAGE }
