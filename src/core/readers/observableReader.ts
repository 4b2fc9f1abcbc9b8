import { type Observable, Subscription } from 'rxjs';
import { type BufferOptions, createLimit } from '../flow/limit';
import { subscribe } from '../inputs/subscribe';
import { Queue } from '../structures/queue';
import { createValveSwitch, sinkOverflow, type ValveOptions } from '../valve/valve';
import { NOTHING, type Reader, type ReadObserver } from './reader';

/** Reads an Observable, from the first request on, and closes the valve while a value waits. */
export function readObservable<T>(
  operator: string,
  source: Observable<T>,
  options: ValveOptions & BufferOptions,
  observer: ReadObserver<T>,
): Reader<T> {
  const limit = createLimit(operator, options);
  const setValveClosed = createValveSwitch(options.valve);
  const queue = new Queue<T>();
  const lifetime = new Subscription();
  let subscribed = false;
  /** A request waits for the source. */
  let requested = false;
  let released = false;
  /** Tells the observer how the source ended, once the values before that have gone. */
  let ending: (() => void) | undefined;

  const poll = (): T | typeof NOTHING => {
    if (queue.size === 0 || released) return NOTHING;
    const value = queue.shift();
    setValveClosed(queue.size > 0);
    return value;
  };

  const end = (how: () => void): void => {
    ending = how;
    lifetime.unsubscribe();
    if (requested) how();
  };

  const next = (value: T): void => {
    if (requested) {
      requested = false;
      observer.next(value);
    } else if (queue.size < limit.max) {
      queue.push(value);
      setValveClosed(true);
    } else {
      end(() => observer.error(sinkOverflow(operator, limit, 'the next call of next()')));
    }
  };

  const answer = (): void => {
    const value = poll();
    if (released) return;
    if (value === NOTHING) ending!();
    else observer.next(value);
  };

  return {
    poll,
    request(): void {
      if (queue.size > 0 || ending) {
        Promise.resolve().then(answer);
        return;
      }
      requested = true;
      if (subscribed) return;
      subscribed = true;
      subscribe(source, lifetime, {
        next,
        complete: () => end(() => observer.complete()),
        error: (error) => end(() => observer.error(error)),
      });
    },
    async release(): Promise<void> {
      released = true;
      lifetime.unsubscribe();
      setValveClosed(false);
    },
  };
}
