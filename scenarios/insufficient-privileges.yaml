description: Every INFS request gets InsufficientPrivileges
rules:
  - when: { service: infs }
    respond: { fault: InsufficientPrivileges }
