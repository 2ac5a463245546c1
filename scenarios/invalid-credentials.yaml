description: Every INFS request gets UnknownUserOrInvalidCredentials
rules:
  - when: { service: infs }
    respond: { fault: UnknownUserOrInvalidCredentials }
