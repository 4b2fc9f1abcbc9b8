import { type Observable, Subscription } from 'rxjs';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { Answers } from '../../core/readers/answers';
import type { Reader, ReadObserver } from '../../core/readers/reader';
import { subscribe } from '../../core/subscription/subscribe';
import { connectConsumer } from '../../core/valve/connectConsumer';
import { type ConsumerPort, subscribingAt } from '../../core/valve/port';
import { type ConsumerOptions, mayBeWindow } from '../../core/valve/prefetch';
import { USE_A_VALVE, type Valve } from '../../core/valve/valve';

/** An Observable, and the valve that its reader is to close. */
export interface SourceWithValve<T> {
  readonly source: Observable<T>;
  readonly valve: Valve | undefined;
}

/** Reads an Observable, which it opens at the first request, and closes the valve while more than `prefetch` values wait. */
export function readObservable<T>(
  operator: string,
  open: () => SourceWithValve<T>,
  options: BufferOptions & ConsumerOptions,
  observer: ReadObserver<T>,
): Reader<T> {
  const buffered = createBufferCounter(operator, options);
  let { prefetch = 0 } = options;
  let port: ConsumerPort | undefined;
  const lifetime = new Subscription();
  let subscribed = false;
  /** A request waits for the source. */
  let requested = false;

  const answers = new Answers(observer, () => {
    port?.setHolding(queue.size > prefetch);
    leaveIfDone();
  });
  const queue = answers.values;

  const leaveIfDone = (): void => {
    if (answers.ending && queue.size === 0) port?.disconnect();
  };

  const end = (how: () => void): void => {
    answers.ending = how;
    lifetime.unsubscribe();
    leaveIfDone();
    if (requested) how();
  };

  const next = (value: T): void => {
    port?.received();
    if (prefetch > 0 && mayBeWindow(value)) prefetch = 0;
    if (requested) {
      requested = false;
      observer.next(value);
    } else if (queue.size < buffered.max) {
      queue.push(value);
      port?.setHolding(queue.size > prefetch);
    } else {
      error(buffered.error('the next call of next()', USE_A_VALVE));
    }
  };

  const complete = (): void => end(() => observer.complete());
  const error = (reason: unknown): void => end(() => observer.error(reason));

  const start = (): void => {
    subscribed = true;
    try {
      const { source, valve } = open();
      port =
        valve &&
        connectConsumer(valve, { name: operator, inspect: () => ({ running: 0, buffered: queue.size }) });
      subscribingAt(port, () => subscribe(source, lifetime, { next, error, complete }));
    } catch (reason) {
      error(reason);
    }
  };

  return {
    poll: () => answers.poll(),
    request(): void {
      if (!answers.isEmpty) return answers.giveSoon();
      requested = true;
      if (!subscribed) start();
    },
    async release(): Promise<void> {
      answers.isReleased = true;
      lifetime.unsubscribe();
      port?.disconnect();
    },
  };
}
