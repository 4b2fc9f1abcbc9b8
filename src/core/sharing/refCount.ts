import type { Subscription } from 'rxjs';

/** Returns a function by which subscribers hold `lifetime`. It ends when the last of them has left. */
export function refCount(lifetime: Subscription): (subscriber: Subscription) => void {
  let holders = 0;
  return (subscriber) => {
    holders++;
    subscriber.add(() => {
      holders--;
      if (holders === 0) lifetime.unsubscribe();
    });
  };
}
