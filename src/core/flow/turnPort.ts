import { Port } from './port';

/**
 * The port of an input that can be ahead of the others, or of a result that must wait for earlier ones. "I am busy" ends
 * by itself, but "not your turn" ends only if another source goes on. Where it is the same source, this is waived.
 */
export class TurnPort extends Port {
  /** For a job's result: the port of the operator that runs the job, which is beside this one and not below it. */
  runner: Port | undefined = undefined;
  private isAhead = false;
  private waivers = 0;

  override setHolding(isAhead: boolean): void {
    this.isAhead = isAhead;
    const isHolding = isAhead && this.waivers === 0;
    // This runs twice for each value of a merge, mostly with nobody to wake.
    if (this.line.size === 0) this.isHolding = isHolding;
    else super.setHolding(isHolding);
  }

  waive(change: number): void {
    this.waivers += change;
    this.setHolding(this.isAhead);
  }
}

/** A port may be of another build, so `instanceof` would miss it. */
export const isTurn = (port: Port): port is TurnPort => 'waive' in port;
