description: Every INFS request gets TechnicalIssue
rules:
  - when: { service: infs }
    respond: { fault: TechnicalIssue }
