// Fetches each day again until eSett says that it is final.
export async function dailyJob(newestDay, stored, fetchImbalance) {
  for (const day of [...stored.keys(), newestDay]) {
    if (!stored.get(day)?.isFinal) stored.set(day, await fetchImbalance(day));
  }
}
