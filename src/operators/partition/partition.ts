import { Observable, type Subscriber, type Subscription } from 'rxjs';
import type { InnerSubject } from '../../core/subscription/innerSubject';
import { createSharedRun, type PartitionConfig, type RunListener, type SharedRun } from './connection';

export type Halves<M, O = M> = [matching$: Observable<M>, rest$: Observable<O>];

/** A subscription to `partitionOnce` in a pipe. It starts a run at once, and there is no second run while it lasts. */
export interface PipedSubscription<T> extends RunListener {
  readonly output: Subscription;
  /** Gets the halves, before the source is subscribed. */
  next(halves: Halves<T>): void;
}

/**
 * Returns the two halves of a source, and decides for each of their subscribers whether it joins the current run or
 * starts a new one.
 */
export function partition<T>(
  source: Observable<T>,
  config: PartitionConfig<T>,
  piped?: PipedSubscription<T>,
): Halves<T> {
  let current: SharedRun<T> | undefined;
  /** For each half, the values that an ended run has buffered for a first subscriber that has not come yet. */
  const leftOver: (InnerSubject<T> | undefined)[] = [];

  const keepsAll = config.options.replay === undefined;

  const hasEnded = ({ state }: SharedRun<T>): boolean => state === 'completed' || state === 'failed';

  const canServe = (run: SharedRun<T>, half: number): boolean => {
    if (!hasEnded(run)) return run.state === 'running';
    if (!keepsAll) return run.state === 'completed';
    // While the pipe is subscribed, a repeated subscriber to a half gets only the ending.
    return !run.halves[half].hadSubscriber || piped?.output.closed === false;
  };

  const begin = (listener?: RunListener): SharedRun<T> => {
    const run = createSharedRun(source, config, listener);
    current = run;
    run.lifetime.add(() => {
      // Its buffers are incomplete, so the next subscriber starts over, and they need not stay in memory until then.
      const isSpent = run.state === 'left' || (run.state === 'failed' && !keepsAll);
      if (isSpent && current === run) current = undefined;
    });
    return run;
  };

  const serve = (half: number, subscriber: Subscriber<T>): void => {
    const kept = leftOver[half];
    leftOver[half] = undefined;
    if (kept) return kept.attach(subscriber);
    if (current && canServe(current, half)) return current.attach(half, subscriber);

    const other = 1 - half;
    if (keepsAll && current && hasEnded(current) && !current.halves[other].hadSubscriber) {
      // An error alone is not worth keeping: that output would hear of it after a retry has mended it.
      const isWorthKeeping = current.state === 'completed' || current.halves[other].hasValues();
      if (isWorthKeeping) leftOver[other] ??= current.halves[other];
    }
    const run = begin();
    run.attach(half, subscriber);
    run.start();
  };

  const halves = [0, 1].map(
    (half) => new Observable<T>((subscriber) => serve(half, subscriber)),
  ) as Halves<T>;
  if (piped) {
    const first = begin(piped);
    first.retain(piped.output);
    piped.next(halves);
    first.start();
  }
  return halves;
}
