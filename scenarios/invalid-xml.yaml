description: Every INFS request gets InvalidXml
rules:
  - when: { service: infs }
    respond: { fault: InvalidXml }
