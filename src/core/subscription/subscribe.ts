import {
  type Observable,
  type Observer,
  type Subscriber,
  Subscription,
  type TeardownLogic,
  type UnsubscriptionError,
} from 'rxjs';
import { reportStopped, reportUnhandled } from '../errors/report';
import type { Port } from '../flow/port';
import { PORT, portBelow } from '../flow/portBelow';

/** RxJS collects what the teardowns throw, but a stack that overflows inside RxJS comes through as it is. */
const reportTeardowns = (failure: unknown): void =>
  ((failure as UnsubscriptionError)?.errors ?? [failure]).forEach(reportUnhandled);

/**
 * What an operator hands to its source. RxJS passes on an observer that is also a `Subscription` as it is, so a value
 * gets to `next` in one call, and unsubscribing stops even a synchronous source. A teardown that throws is reported,
 * and disturbs neither the subscriber nor the source.
 */
export class Inlet<T> extends Subscription implements Observer<T> {
  /** The source has completed, failed or been unsubscribed. `next` must ignore what comes from then on. */
  isStopped = false;
  declare readonly [PORT]: Port | undefined;

  /** The sources above it obey `port`. */
  constructor(
    readonly next: (value: T) => void,
    private readonly ending: Omit<Observer<T>, 'next'>,
    port: Port | undefined,
  ) {
    super();
    (this as { [PORT]: Port | undefined })[PORT] = port;
  }

  /** Subscribes for as long as `lifetime` lasts, or else until it is unsubscribed itself. */
  subscribeTo(source: Observable<T>, lifetime?: Subscription): void {
    lifetime?.add(this);
    if (this.closed) return;
    try {
      const subscription = source.subscribe(this);
      if (subscription !== this) this.add(subscription);
    } catch (error) {
      this.error(error);
    }
  }

  complete(): void {
    if (!this.isStopped) this.end(() => this.ending.complete());
  }

  error(error: unknown): void {
    if (this.isStopped) reportStopped(error);
    else this.end(() => this.ending.error(error));
  }

  /** A source that has ended at once has its teardown run here. */
  override add(teardown: TeardownLogic): void {
    try {
      super.add(teardown);
    } catch (failure) {
      reportTeardowns(failure);
    }
  }

  override unsubscribe(): void {
    this.isStopped = true;
    try {
      super.unsubscribe();
    } catch (failure) {
      reportTeardowns(failure);
    }
  }

  private end(tell: () => void): void {
    this.isStopped = true;
    try {
      tell();
    } catch (failure) {
      reportUnhandled(failure);
    }
    this.unsubscribe();
  }
}

/** Subscribes for as long as `lifetime` lasts. The sources above obey `port`. */
export function subscribe<T>(
  source: Observable<T>,
  lifetime: Subscription,
  observer: Observer<T>,
  port?: Port,
): void {
  const inlet: Inlet<T> = new Inlet((value) => inlet.isStopped || observer.next(value), observer, port);
  inlet.subscribeTo(source, lifetime);
}

/** Forwards a source to the output. */
export function mirror<T>(source: Observable<T>, output: Subscriber<T>): void {
  subscribe(source, output, output, portBelow(output));
}
