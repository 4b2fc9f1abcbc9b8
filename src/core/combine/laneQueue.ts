import type { Observer } from 'rxjs';
import { Queue } from '../structures/queue';
import type { WaitGroup } from '../time/deadline';
import type { Combiner } from './combiner';
import type { Lane } from './lane';

/** Receives the values of a lane that gets them asynchronously, and queues them behind its head. */
export class LaneQueue<T> implements Observer<T> {
  private readonly values = new Queue<T>();
  /** With `maxWait`: the wait group of the head, and then that of each queued value. */
  private waitGroups: Queue<WaitGroup> | undefined = undefined;
  private hasEnded = false;

  /** `weight` is what each value adds to the count that `maxBuffer` limits. */
  constructor(
    private readonly combiner: Combiner<T>,
    private readonly lane: Lane<T>,
    private readonly weight: 0 | 1,
  ) {}

  /** How many values the lane has. It must have a head. */
  get size(): number {
    return this.values.size + 1;
  }

  next(value: T): void {
    const { combiner, lane } = this;
    if (!combiner.mayRead()) return;
    combiner.buffered.size += this.weight;
    const deadline = combiner.limit.values;
    if (deadline) (this.waitGroups ??= new Queue()).push(deadline.join());
    if (lane.state === 'ready') {
      this.values.push(value);
    } else {
      lane.head = value;
      this.wake('ready');
    }
    combiner.drain();
  }

  complete(): void {
    if (!this.combiner.mayRead()) return;
    this.hasEnded = true;
    if (this.lane.state === 'silent') this.wake('done');
    this.combiner.drain();
  }

  error(error: unknown): void {
    this.combiner.fail(error);
  }

  advance(): void {
    const { combiner, lane, values } = this;
    combiner.buffered.size -= this.weight;
    combiner.limit.values?.leave(this.waitGroups!.shift());
    if (values.size > 0) lane.head = values.shift();
    else combiner.lanes.vacate(lane, this.hasEnded ? 'done' : 'silent');
  }

  private wake(state: 'ready' | 'done'): void {
    this.combiner.lanes.wake(this.lane, state);
    this.combiner.rule.wake?.(this.lane);
  }
}
