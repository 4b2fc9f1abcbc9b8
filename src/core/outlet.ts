import type { Observer, Subscriber } from 'rxjs';
import type { Limit } from './limit';
import { Queue } from './queue';

/**
 * An inner stream that keeps its values and its ending for its first subscriber. Later ones join live. Kept values
 * are counted, but it is for the caller of `next` to check the limit.
 */
export interface Outlet<T> extends Observer<T> {
  /** It has had a subscriber. */
  claimed: boolean;
  /** Replaced, never changed: subscribers may come and go while a value is being handed round. */
  subscribers: readonly Subscriber<T>[];
  subscribe(subscriber: Subscriber<T>): void;
}

export function createOutlet<T>(limit: Limit): Outlet<T> {
  /** Until the first subscriber has caught up. */
  let kept: Queue<T> | undefined = new Queue<T>();
  let ending: ((subscriber: Subscriber<T>) => void) | undefined;

  const emit = (value: T): void => {
    for (const subscriber of outlet.subscribers) subscriber.next(value);
  };

  const end = (how?: typeof ending): void => {
    ending ??= how;
    if (kept || !ending) return;
    const { subscribers } = outlet;
    outlet.subscribers = [];
    for (const subscriber of subscribers) if (!subscriber.closed) ending(subscriber);
  };

  const outlet: Outlet<T> = {
    claimed: false,
    subscribers: [],
    next(value: T): void {
      if (!kept) return emit(value);
      kept.push(value);
      limit.held++;
    },
    complete: () => end((subscriber) => subscriber.complete()),
    error: (error) => end((subscriber) => subscriber.error(error)),
    subscribe(subscriber: Subscriber<T>): void {
      outlet.subscribers = [...outlet.subscribers, subscriber];
      subscriber.add(() => (outlet.subscribers = outlet.subscribers.filter((other) => other !== subscriber)));
      if (!outlet.claimed) {
        outlet.claimed = true;
        while (kept!.size > 0) {
          limit.held--;
          emit(kept!.shift());
        }
        kept = undefined;
      }
      end();
    },
  };
  return outlet;
}
