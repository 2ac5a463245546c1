description: Every upload is refused with USER_IS_NOT_SENDER
rules:
  - when: { service: msgs }
    respond: { resultCode: USER_IS_NOT_SENDER }
