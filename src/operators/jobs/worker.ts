import type { Subscription } from 'rxjs';
import type { TurnPort } from '../../core/flow/turnPort';
import type { Queue } from '../../core/structures/queue';
import type { Job } from './backlog';

/**
 * One call of `project`, until its last result has been emitted. A class, because V8 at times takes longer over an
 * object literal here than over all else that a value costs.
 */
export class Worker<R> {
  /** Only with a key can a worker be `waiting` for its call. One that will never be called counts as `failed`. */
  state: 'waiting' | 'running' | 'completed' | 'failed' = 'waiting';
  /** It has results that are queued, unread or paused, so there is something to do at its turn. */
  hasWaited = false;
  /** The subscription to its result. A promise needs none. */
  lifetime: Subscription | undefined = undefined;
  /** Results that could not be emitted when they came. Most workers never need a queue. */
  results: Queue<R> | undefined = undefined;
  /** An array that it returned before its turn. */
  unread: ArrayLike<R> | undefined = undefined;
  /** The port of its result. A hold on it pauses the sources inside that result. A promise has none. */
  port: TurnPort | undefined = undefined;
  /** Its result is an iterable or a stream, which the pool reads itself. */
  isStream = false;
  /** Its neighbours, in the order in which they started. */
  previous: Worker<R> | undefined = undefined;
  next: Worker<R> | undefined = undefined;

  constructor(
    readonly job: Job<unknown>,
    readonly index: number,
    /** Its job is an Observable, such as a window, which may end only if the source goes on. */
    readonly needsSource: boolean,
  ) {}
}
