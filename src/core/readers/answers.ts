import { noop } from 'rxjs';
import { reporting } from '../errors/report';
import { Queue } from '../structures/queue';
import { NOTHING, type ReadObserver } from './reader';

/** The answers that a reader has before it is asked: values, and then perhaps the ending. */
export class Answers<T> {
  readonly values = new Queue<T>();
  /** Tells the observer how the input ended, once the values before that have gone. */
  ending: (() => void) | undefined = undefined;
  /** The reader has been released, and gives no more. */
  isReleased = false;

  constructor(
    private readonly observer: ReadObserver<T>,
    private readonly onTaken: () => void = noop,
  ) {}

  get isEmpty(): boolean {
    return this.values.size === 0 && !this.ending;
  }

  poll(): T | typeof NOTHING {
    if (this.values.size === 0 || this.isReleased) return NOTHING;
    const value = this.values.shift();
    this.onTaken();
    return value;
  }

  /** Gives the next answer. There must be one. */
  give(): void {
    const value = this.poll();
    if (this.isReleased) return;
    if (value === NOTHING) this.ending!();
    else this.observer.next(value);
  }

  /** The same from inside `request`, which must return first. */
  giveSoon(): void {
    Promise.resolve().then(reporting(() => this.give()));
  }
}
