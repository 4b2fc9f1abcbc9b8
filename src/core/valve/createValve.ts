import { Observable, Subscription } from 'rxjs';
import { Queue } from '../structures/queue';
import { SnapshotSet } from '../structures/snapshotSet';
import { BuiltInPort } from './builtInPort';
import { type BuiltInValve, SELF } from './connect';
import type { Inspectable } from './port';
import type { Valve } from './valve';
import { ValveState } from './valveState';

type Listener = (isOpen: boolean) => void;

/** A new state of the valve, and the listeners that were subscribed when it began. */
interface Change {
  readonly isOpen: boolean;
  readonly listeners: readonly Listener[];
}

/** The valve that `createValve` returns: the public face of a `ValveState`. */
export class DefaultValve implements BuiltInValve {
  readonly [SELF]: BuiltInValve = this;
  readonly state: ValveState = new ValveState(() => this.notify(this.subscribers.snapshot()));
  private manualHolds = 0;
  private hasPorts = false;
  private readonly subscribers = new SnapshotSet<Listener>();
  /** A change that happens while listeners are being notified waits here, so that all hear the changes in order. */
  private readonly pendingChanges = new Queue<Change>();
  private isNotifying = false;

  readonly open$ = new Observable<boolean>((subscriber) => {
    // A subscriber that came before the operators hears of an opening before they act on it, so a log shows the
    // opening before its effects. One that came after them, such as a client that a source has subscribed to, hears of
    // it after the waiting sources have had their turns.
    const followsSources = this.hasPorts;
    const listener: Listener = (isOpen) => {
      if (followsSources) this.state.settle();
      if (!subscriber.closed) subscriber.next(isOpen);
    };
    this.subscribers.add(listener);
    subscriber.add(() => this.subscribers.delete(listener));
    if (this.isNotifying) subscriber.next(this.isOpen);
    else this.notify([listener]);
  });

  constructor() {
    // As an own property, it is also in a copy that is made by spreading.
    this.close = this.close.bind(this);
  }

  get isOpen(): boolean {
    return this.state.isOpen;
  }

  close(): Subscription {
    this.countManualHolds(1);
    return new Subscription(() => this.countManualHolds(-1));
  }

  connect(subject: Inspectable): BuiltInPort {
    this.hasPorts = true;
    return new BuiltInPort(this.state, this.state.addOperator(subject));
  }

  private countManualHolds(change: number): void {
    this.manualHolds += change;
    this.state.setHolding(this.state.manualHold, this.manualHolds > 0);
  }

  private notify(listeners: readonly Listener[]): void {
    if (listeners.length === 0) return;
    this.pendingChanges.push({ isOpen: this.isOpen, listeners });
    if (this.isNotifying) return;
    this.isNotifying = true;
    try {
      while (this.pendingChanges.size > 0) {
        const { isOpen, listeners } = this.pendingChanges.shift();
        for (const listener of listeners) listener(isOpen);
      }
    } finally {
      this.isNotifying = false;
    }
  }
}

/**
 * Makes a valve, by which a slow consumer pauses its source. Make one for a pipeline, and give it to every operator
 * that takes one. It buffers nothing itself.
 *
 * It pauses only the operators that are given it. A pipeline inside a job needs a valve of its own.
 *
 * @example
 * const valve = createValve();
 * pull(rows, { valve }).pipe(batchMap(500, insert, { valve }));
 */
export function createValve(): Valve {
  return new DefaultValve();
}
