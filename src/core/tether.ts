import { Observable, type OperatorFunction, type Subscriber, Subscription } from 'rxjs';
import { link, type Rule } from './link';
import type { Outlet } from './outlet';

/** A lifetime that lasts until the last of the subscribers who `hold` it has left. */
export type Tether = [lifetime: Subscription, hold: (subscriber: Subscription) => void];

export function createTether(): Tether {
  const lifetime = new Subscription();
  let holders = 0;
  const hold = (subscriber: Subscription): void => {
    holders++;
    subscriber.add(() => {
      if (--holders === 0) lifetime.unsubscribe();
    });
  };
  return [lifetime, hold];
}

/**
 * Like `operate`, for an operator with one open inner stream at a time. `expose` makes an outlet that stream: its
 * subscribers hold the source too, and it ends in an error if the source is left before it has ended.
 */
export function operateTethered<T, R>(
  operator: string,
  createRule: (output: Subscriber<R>, expose: (outlet: Outlet<T>) => Observable<T>) => Rule<T>,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((output) => {
      const [lifetime, hold] = createTether();
      let open: Outlet<T> | undefined;
      const expose = (outlet: Outlet<T>): Observable<T> => {
        open = outlet;
        return new Observable<T>((subscriber) => {
          hold(subscriber);
          outlet.subscribe(subscriber);
        });
      };
      hold(output);
      lifetime.add(() =>
        open?.error(new Error(`${operator}: cut short, because the source was unsubscribed`)),
      );
      link(source, lifetime, () => createRule(output, expose));
    });
}
