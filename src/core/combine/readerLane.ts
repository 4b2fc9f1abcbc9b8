import { reportStopped } from '../errors/report';
import type { MarkRead } from '../inputs/readOnce';
import { discard, openReader, type Pullable } from '../readers/open';
import { NOTHING, type Reader } from '../readers/reader';
import type { Combiner } from './combiner';
import type { Lane, LaneInput } from './lane';
import { LaneQueue } from './laneQueue';

/** An async iterable or a stream, read one value ahead or, with `maxWait`, as fast as it produces. */
export function readerLane<T>(
  combiner: Combiner<T>,
  lane: Lane<T>,
  input: Pullable<T>,
  markRead: MarkRead,
): LaneInput {
  const deadline = combiner.limit.values;
  // Reading one ahead is not the user's choice, so it does not count against the user's limit.
  const queue = new LaneQueue(combiner, lane, deadline ? 1 : 0);
  let started = false;
  let reader: Reader<T> | undefined;
  /** No request is pending, and the input has not ended. */
  let mayRequest = false;

  const resume = (): void => {
    if (!mayRequest || !combiner.mayRead() || !combiner.wants(lane)) return;
    mayRequest = false;
    reader!.request();
  };

  const emitAndReadOn = (value: T): void => {
    combiner.output.next(value);
    if (!combiner.mayRead()) return;
    const atHand = reader!.poll();
    if (atHand === NOTHING) return reader!.request();
    mayRequest = true;
    queue.next(atHand);
  };

  const next = (value: T): void => {
    if (combiner.emitDirectly?.(emitAndReadOn, value)) return;
    mayRequest = true;
    queue.next(value);
    resume();
  };

  return {
    start(): void {
      started = true;
      const { port: pauses } = combiner;
      const fail = (error: unknown): void => combiner.fail(error);
      const broken = (error: unknown): void => combiner.failUnlessPaused(lane, error);
      reader = openReader(
        input,
        { next, complete: () => queue.complete(), error: fail, broken, pauses },
        markRead,
      );
      mayRequest = true;
      resume();
    },
    advance(): void {
      const value = combiner.mayRead() && !deadline ? reader!.poll() : NOTHING;
      if (value === NOTHING) {
        queue.advance();
        resume();
      } else {
        lane.head = value;
      }
    },
    release(): void {
      if (started) reader?.release().catch(reportStopped);
      else discard(input);
    },
    resume,
  };
}
