import { Observable, type Observer, type Subscriber, type Subscription } from 'rxjs';

/**
 * Subscribes through a wrapper, which has the subscription in hand before the first value. What a plain `subscribe`
 * returns comes too late to stop a synchronous source.
 *
 * `adopt` must see to it that the subscription is ended. It returns the handler of values, which ignores any that
 * come once the subscription is closed.
 */
export function subscribe<T>(
  source: Observable<T>,
  ending: Omit<Observer<T>, 'next'>,
  adopt: (subscription: Subscription) => (value: T) => void,
): void {
  new Observable<T>((inner: Subscriber<T>) => {
    // Values skip the three calls through which RxJS would forward them: those cost more than most operators do.
    inner.next = adopt(inner);
    return inner.closed ? undefined : source.subscribe(inner);
  }).subscribe(ending);
}
