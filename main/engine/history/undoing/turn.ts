import { setTimeout } from 'node:timers/promises';
import { type Claim, type Regions, release, tryClaim } from '../batches/claims';
import { markUnclaimed, recoverInterrupted } from './recover';

const RETRY_MS = 100;

/** Waits until no other job is at work in these regions and all crashes there are recovered. */
export async function takeTurn(
  regions: Regions,
  onWaiting: () => void,
): Promise<{ claim: Claim; recovered: number }> {
  let recovered = 0;
  markUnclaimed();
  for (;;) {
    const claim = tryClaim(regions);
    if (claim) {
      try {
        const { batches, blocked } = recoverInterrupted(claim);
        recovered += batches;
        if (!blocked) return { claim, recovered };
      } catch (error) {
        release(claim);
        throw error;
      }
      release(claim);
    }
    onWaiting();
    // Two that collided must not try again in step.
    await setTimeout(RETRY_MS * (0.5 + Math.random()));
  }
}
