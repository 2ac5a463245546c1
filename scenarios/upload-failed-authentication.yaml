description: Every upload gets the SOAP fault FailedAuthentication
rules:
  - when: { service: msgs }
    respond: { fault: FailedAuthentication }
