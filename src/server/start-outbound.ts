import type { Sandbox } from '../sandbox/sandbox.js';
import { Deliveries } from '../channels/deliveries.js';
import { Schedule } from '../services/msgs/outbound/schedule.js';
import { PackageSchedule } from '../services/msgs/packages/schedule.js';

/** Sets a sandbox's outbound side going, with whatever an earlier run left pending. */
export function startOutbound(sandbox: Sandbox): void {
  const deliver = (): void => sandbox.part(Deliveries).wake();
  // The reset or the scenario has taken effect by now, so a failure here must not be its answer.
  function skip(): void {
    sandbox.guard('noting the new time', () => sandbox.part(Schedule).skipToNow());
    sandbox.guard('noting the new time', () => sandbox.part(PackageSchedule).skipToNow());
  }
  const followMarket = (): void =>
    void sandbox.guard('noting the subscriptions', () => sandbox.part(PackageSchedule).followMarket());
  sandbox.on('mail', deliver).on('rewound', skip).on('reset', skip).on('reset', deliver);
  sandbox.on('configured', followMarket);
  sandbox.part(Schedule).wake();
  followMarket();
  deliver();
}
