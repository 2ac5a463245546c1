export interface Difference {
  field: string;
  expected: string;
  actual: string;
}

/** A request that bears on a failed check. `differences` says where it missed. */
export interface Nearest {
  id: number;
  request: string;
  differences: Difference[];
}

export interface Check {
  name: string;
  passed: boolean;
  message: string;
  nearest: Nearest[];
}

export interface Verdict {
  passed: boolean;
  checks: Check[];
  /** The rules that never fired and are not `required`, if there are any. They fail nothing. */
  unfiredRules?: Check[];
}
