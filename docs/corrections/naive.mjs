// Fetches each day once, two days after delivery.
export async function dailyJob(newestDay, stored, fetchImbalance) {
  stored.set(newestDay, await fetchImbalance(newestDay));
}
