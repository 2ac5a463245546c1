description: The Information Service fails twice. The client must wait, and try again.
rules:
  - when: { dataFlow: Imbalance }
    times: 2
    required: true
    respond: { fault: TechnicalIssue }
expect:
  - description: It waits longer after each failure
    when: { dataFlow: Imbalance }
    backoff: { atLeast: [100ms, 200ms] }
  - description: It gets the data once
    when: { dataFlow: Imbalance, outcome: OK }
    count: 1
