import { reporting } from '../../core/errors/report';
import type { Port } from '../../core/flow/port';

/** Keeps a consumer's port holding while the consumer is full. */
export class Fullness {
  private plannedUpdate: Promise<void> | undefined = undefined;

  /** `update` makes the consumer look at its state again, and call `set`. */
  constructor(
    private readonly port: Port,
    private readonly update: () => void,
  ) {}

  set(isFull: boolean): void {
    // A value that arrives before the planned update must not end the hold: the source would find the consumer running.
    if (isFull || !this.plannedUpdate) this.port.setHolding(isFull);
  }

  /**
   * Promises often resolve together. Waking the source once after them all, and not for each, saves a third of the time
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
