import { Observable, type Subscriber, Subscription } from 'rxjs';
import { Queue } from '../structures/queue';
import type { Valve } from './valve';

/** A state, and those who were subscribed when it began. */
interface Change {
  readonly isOpen: boolean;
  readonly audience: readonly Subscriber<boolean>[];
}

class CountingValve implements Valve {
  private holds = 0;
  /** Replaced, never changed, so that each change keeps its audience. */
  private subscribers: readonly Subscriber<boolean>[] = [];
  /** A change that is made while another is being told waits its turn. */
  private readonly untold = new Queue<Change>();
  private telling = false;

  readonly open$ = new Observable<boolean>((subscriber) => {
    this.subscribers = [...this.subscribers, subscriber];
    subscriber.add(() => {
      this.subscribers = this.subscribers.filter((other) => other !== subscriber);
    });
    if (this.telling) subscriber.next(this.isOpen);
    else this.tell([subscriber]);
  });

  get isOpen(): boolean {
    return this.holds === 0;
  }

  readonly close = (): Subscription => {
    this.holds++;
    if (this.holds === 1) this.tell(this.subscribers);
    return new Subscription(() => {
      this.holds--;
      if (this.holds === 0) this.tell(this.subscribers);
    });
  };

  private tell(audience: readonly Subscriber<boolean>[]): void {
    this.untold.push({ isOpen: this.isOpen, audience });
    if (this.telling) return;
    this.telling = true;
    try {
      while (this.untold.size > 0) {
        const { isOpen, audience } = this.untold.shift();
        for (const subscriber of audience) if (!subscriber.closed) subscriber.next(isOpen);
      }
    } finally {
      this.telling = false;
    }
  }
}

/**
 * Makes a valve: the way for a slow consumer to hold up its source, across any operators between them.
 *
 * @example
 * const valve = createValve();
 * pull(rows, { valve }).pipe(batchMap(500, insert, { valve }));
 */
export function createValve(): Valve {
  return new CountingValve();
}
