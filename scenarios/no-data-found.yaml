description: Every INFS request gets NoDataFound
rules:
  - when: { service: infs }
    respond: { fault: NoDataFound }
