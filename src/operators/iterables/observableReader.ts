import { type Observable, Subscription } from 'rxjs';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { type ConsumerOptions, mayBeWindow, SOURCE_DOES_NOT_PAUSE } from '../../core/flow/consumer';
import { Port } from '../../core/flow/port';
import { Answers } from '../../core/readers/answers';
import type { Reader, ReadObserver } from '../../core/readers/reader';
import { subscribe } from '../../core/subscription/subscribe';

/** Reads an Observable, which it subscribes to at the first request, and pauses while more than `prefetch` values wait. */
export function readObservable<T>(
  operator: string,
  source: Observable<T>,
  options: BufferOptions & ConsumerOptions,
  observer: ReadObserver<T>,
): Reader<T> {
  const buffered = createBufferCounter(operator, options);
  let { prefetch = 0 } = options;
  const port = new Port(undefined);
  const lifetime = new Subscription();
  let subscribed = false;
  /** A request waits for the source. */
  let requested = false;

  const answers: Answers<T> = new Answers(observer, () => port.setHolding(queue.size > prefetch));
  const queue = answers.values;

  const end = (how: () => void): void => {
    answers.ending = how;
    lifetime.unsubscribe();
    if (requested) how();
  };

  const next = (value: T): void => {
    if (prefetch > 0 && mayBeWindow(value)) prefetch = 0;
    if (requested) {
      requested = false;
      observer.next(value);
    } else if (queue.size < buffered.max) {
      queue.push(value);
      port.setHolding(queue.size > prefetch);
    } else {
      error(buffered.error('the next call of next()', SOURCE_DOES_NOT_PAUSE));
    }
  };

  const complete = (): void => end(() => observer.complete());
  const error = (reason: unknown): void => end(() => observer.error(reason));

  return {
    poll: () => answers.poll(),
    request(): void {
      if (!answers.isEmpty) return answers.giveSoon();
      requested = true;
      if (subscribed) return;
      subscribed = true;
      subscribe(source, lifetime, { next, error, complete }, port);
    },
    async release(): Promise<void> {
      answers.isReleased = true;
      lifetime.unsubscribe();
      port.close();
    },
  };
}
