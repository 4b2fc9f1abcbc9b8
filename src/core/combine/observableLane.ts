import { from, type ObservableInput } from 'rxjs';
import type { BufferCounter } from '../errors/bufferLimit';
import { TurnPort } from '../flow/turnPort';
import { Inlet } from '../subscription/subscribe';
import type { Combiner } from './combiner';
import type { Lane, LaneInput } from './lane';
import { LaneQueue } from './laneQueue';

/**
 * An Observable or a promise. While it has a head, the sources in it are paused, except with `maxWait`. All that it
 * gives even so is queued. `ownLimit` is that of a `pull` which stood around it.
 */
export function observableLane<T>(
  combiner: Combiner<T>,
  lane: Lane<T>,
  input: ObservableInput<T>,
  ownLimit: BufferCounter | undefined,
): LaneInput {
  const queue = new LaneQueue(combiner, lane, 1);
  const takesTurns = !combiner.limit.values;
  // Where the port cannot hold, the lane's own values must go before those from upstream, or its queue would only grow.
  const port = new TurnPort(
    combiner.limit.inputsPort,
    undefined,
    () => lane.state === 'ready' && !allowance && combiner.drain(),
  );
  /** How many more values its sources may give before they are paused again. */
  let allowance = 0;

  const receive = (value: T): void => {
    if (inlet.isStopped) return;
    if (!combiner.mayRead()) return inlet.unsubscribe();
    queue.next(value);
    if (lane.state !== 'ready') return;
    if (ownLimit && queue.size > ownLimit.max) return combiner.overflowed(ownLimit);
    if (allowance > 0 && --allowance > 0) return;
    port.setHolding(takesTurns);
    if (!port.isHolding) combiner.queued();
  };
  const inlet = new Inlet(receive, queue, port);

  return {
    port,
    start: () => inlet.subscribeTo(from(input)),
    advance(): void {
      // The sources go on before the last value leaves, so that the rule never sees the lane run dry and wake again.
      if (port.line.size > 0 && queue.size === 1) {
        allowance = combiner.refill;
        port.setHolding(false);
        allowance = 0;
      }
      queue.advance();
      port.setHolding(takesTurns && lane.state === 'ready');
    },
    release(): void {
      inlet.unsubscribe();
      port.close();
    },
  };
}
