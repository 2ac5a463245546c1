description: The first request for imbalances fails, and the retry succeeds
rules:
  - when: { service: infs, dataFlow: IM }
    times: 1
    respond: { fault: TechnicalIssue }
