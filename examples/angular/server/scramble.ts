import type { FeedEvent } from '../src/protocol';

/** How long an event waits for another to change places with. */
const HOLD_MS = 300;

/** Swaps the events of one connection in pairs, and sends one of each pair twice. */
export class Scrambler {
  private held: { event: FeedEvent; until: number } | undefined;

  get isHolding(): boolean {
    return this.held !== undefined;
  }

  /** What is to be sent now. When it is not `on`, that is all, in order. */
  pass(events: FeedEvent[], now: number, on: boolean): FeedEvent[] {
    const sent: FeedEvent[] = [];
    if (this.held && (!on || now >= this.held.until)) sent.push(this.release());
    for (const event of events) {
      if (this.held) sent.push(event, this.release(), event);
      else if (on) this.held = { event, until: now + HOLD_MS };
      else sent.push(event);
    }
    return sent;
  }

  private release(): FeedEvent {
    const { event } = this.held!;
    this.held = undefined;
    return event;
  }
}
