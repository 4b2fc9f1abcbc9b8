import type { Subscription } from 'rxjs';
import { reporting } from '../../core/errors/report';
import type { ConsumerPort } from '../../core/valve/port';

/** Keeps the user's valve closed while a consumer is full. */
export class ValveCloser {
  isClosed = false;
  private plannedUpdate: Promise<void> | undefined = undefined;

  /** `update` makes the consumer look at its state again, and call `set`. */
  constructor(
    readonly port: ConsumerPort,
    private readonly output: Subscription,
    private readonly update: () => void,
  ) {}

  set(isFull: boolean): void {
    if (isFull === this.isClosed || this.output.closed) return;
    // A value that arrives before the planned update must not open the valve: the source would find the consumer running.
    if (!isFull && this.plannedUpdate) return;
    this.isClosed = isFull;
    this.port.setHolding(isFull);
  }

  /**
   * Promises often resolve together. Opening the valve once after them all, and not for each, saves a third of the time
   * that a value takes.
   */
  updateSoon(): void {
    this.plannedUpdate ??= Promise.resolve().then(this.updateNow);
  }

  readonly updateNow = reporting(() => {
    this.plannedUpdate = undefined;
    this.update();
  });
}
