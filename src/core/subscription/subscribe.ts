import {
  Observable,
  type Observer,
  type Subscriber,
  type Subscription,
  type UnsubscriptionError,
} from 'rxjs';
import { reportUnhandled } from '../errors/report';

export interface Status {
  /** The source has completed, failed or been unsubscribed. */
  stopped: boolean;
}

/**
 * Subscribes for as long as `lifetime` lasts, which can stop even a synchronous source. A teardown that throws is
 * reported, and disturbs neither the subscriber nor the source.
 */
export function subscribe<T>(source: Observable<T>, lifetime: Subscription, observer: Observer<T>): void {
  subscribeDirectly(source, lifetime, observer, (status) => (value) => {
    if (!status.stopped) observer.next(value);
  });
}

/** Returns an `unsubscribe` for a subscriber that also sets `status`, and reports what a teardown throws. */
function watchedUnsubscribe(subscriber: Subscription, status: Status): () => void {
  const { unsubscribe } = subscriber;
  return () => {
    status.stopped = true;
    try {
      unsubscribe.call(subscriber);
    } catch (failure) {
      // RxJS collects what the teardowns throw, but a stack that overflows inside RxJS comes through as it is.
      ((failure as UnsubscriptionError).errors ?? [failure]).forEach(reportUnhandled);
    }
  };
}

/**
 * `subscribe` for where speed counts. Values skip the three calls through which RxJS would forward them, which cost
 * more than most operators do. So the handler must itself ignore those that come once `status.stopped` is set.
 */
export function subscribeDirectly<T>(
  source: Observable<T>,
  lifetime: Subscription,
  ending: Omit<Observer<T>, 'next'>,
  createNext: (status: Status) => (value: T) => void,
): void {
  const status: Status = { stopped: false };
  new Observable<T>((subscriber) => {
    subscriber.next = createNext(status);
    subscriber.unsubscribe = watchedUnsubscribe(subscriber, status);
    lifetime.add(subscriber);
    return subscriber.closed ? undefined : source.subscribe(subscriber);
  }).subscribe({
    complete(): void {
      status.stopped = true;
      ending.complete();
    },
    error(error: unknown): void {
      status.stopped = true;
      ending.error(error);
    },
  });
}

/** Forwards a source to the output. No check for a stopped source is needed, since the output stops with it. */
export function mirror<T>(source: Observable<T>, output: Subscriber<T>): void {
  subscribeDirectly(source, output, output, () => (value) => output.next(value));
}
