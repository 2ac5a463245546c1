description: Every upload gets the SOAP fault for a technical error
rules:
  - when: { service: msgs }
    respond: { fault: TechnicalIssue }
