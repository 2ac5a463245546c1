import { Parser } from 'tap-parser';

/** Counts the assertions in one file's TAP, and describes those that failed or were skipped. */
export function summarize(lines) {
  const summary = { passed: 0, skipped: [], failures: [] };
  const parser = new Parser();
  parser.on('result', ({ ok, skip, todo, fullname, diag }) => {
    if (skip || todo) summary.skipped.push(`SKIP ${fullname}: ${skip || todo}`);
    // The file's own line counts as a result too, if nothing stands below it.
    else if (ok) summary.passed += Number(fullname.includes(' > '));
    else summary.failures.push(describe(fullname, diag ?? {}));
  });
  parser.end(`${lines.join('\n')}\n`);
  return summary;
}

function describe(name, diagnostics) {
  const parts = Object.entries(diagnostics)
    .filter(([key, value]) => key !== 'at' && value !== undefined)
    .map(
      ([key, value]) => `${key}:\n${(typeof value === 'string' ? value : JSON.stringify(value)).trimEnd()}`,
    );
  return [`not ok: ${name}`, ...parts.map((part) => part.replace(/^/gm, '  '))].join('\n');
}
