import type { Subscriber } from 'rxjs';
import type { Limit } from '../flow/limit';
import { Queue } from '../structures/queue';
import { createInnerSubject, type InnerSubject } from './innerSubject';

/** A subject that keeps its last `count` values, and its ending, for every subscriber. */
export function createReplaySubject<T>(count: number, limit: Limit): InnerSubject<T> {
  const last = new Queue<T>();
  /** One for each subscriber. It keeps what comes while that subscriber is still catching up. */
  let outlets: readonly InnerSubject<T>[] = [];
  let ending: ((outlet: InnerSubject<T>) => void) | undefined;

  const end = (how: (outlet: InnerSubject<T>) => void): void => {
    ending = how;
    outlets.forEach(how);
  };

  const subject: InnerSubject<T> = {
    claimed: false,
    get subscribers(): readonly Subscriber<T>[] {
      return outlets.flatMap(({ subscribers }) => subscribers);
    },
    next(value: T): void {
      last.push(value);
      if (last.size > count) last.shift();
      else limit.held++;
      for (const outlet of outlets) outlet.next(value);
    },
    complete: () => end((outlet) => outlet.complete()),
    error: (error) => end((outlet) => outlet.error(error)),
    subscribe(subscriber: Subscriber<T>): void {
      // The same values again, so they are not counted again.
      const outlet = createInnerSubject<T>({ ...limit });
      for (let position = 0; position < last.size; position++) outlet.next(last.at(position));
      ending?.(outlet);
      subject.claimed = true;
      outlets = [...outlets, outlet];
      subscriber.add(() => {
        outlets = outlets.filter((other) => other !== outlet);
      });
      outlet.subscribe(subscriber);
    },
  };
  return subject;
}
