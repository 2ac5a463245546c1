description: Every INFS request gets BadRequest
rules:
  - when: { service: infs }
    respond: { fault: BadRequest, message: The time interval is too long. }
