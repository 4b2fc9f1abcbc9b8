import { wakeUp } from '../reentry/reentryGuard';
import { CancellableHeap } from '../structures/cancellableHeap';
import { Queue } from '../structures/queue';
import { feeds, noteHolder, obeys, PipelineNode, resultAround, type Waiter } from './pipelineNode';
import type { Inspectable } from './port';
import type { TimeLimits } from './timeLimits';

/** How many values the sources may emit, without a break, from inside the teardown of a consumer. */
const TEARDOWN_ALLOWANCE = 1000;

/** The state of one valve: who has a hold on it, who waits for whom, and which operator is running. */
export class ValveState {
  /** The node that is downstream of any operator which is subscribed right now. */
  downstream: PipelineNode | undefined = undefined;
  /** The node that is emitting right now. */
  sender: PipelineNode | undefined = undefined;
  /** The holder that stands for all calls of `close`. */
  readonly manualHold = new PipelineNode(undefined, 'manual');
  /** Called when any hold has changed, after the sources have had their turns. */
  readonly watchers = new Set<() => void>();
  /** The operators that are subscribed, oldest first. */
  readonly connections = new Map<PipelineNode, { readonly id: number; readonly subject: Inspectable }>();
  /** Made with the first time limit. */
  timeLimits: TimeLimits | undefined = undefined;

  /**
   * The holders that keep the valve closed. A result that waits for its turn has a hold too, but does not close the
   * valve.
   */
  private readonly closers: PipelineNode[] = [];
  /** Holders whose hold has ended, and whose waiters have not been woken yet. */
  private readonly released = new Queue<PipelineNode>();
  /** The waiters that have a queue, and are themselves fed by an operator on this valve. */
  private readonly waitersWithQueue = new Set<Waiter>();
  /** A holder that pauses all sources, without closing the valve, until a teardown is over. */
  private readonly teardownHold = new PipelineNode(undefined, 'teardown');
  private allowance: number | undefined = undefined;
  private hasChanged = false;
  private isSettling = false;
  private arrivals = 0;
  private lastId = 0;

  constructor(private readonly onFlip: () => void) {}

  get isOpen(): boolean {
    return this.closers.length === 0;
  }

  /** Creates the node of an operator, upstream of the one that is subscribing to it. */
  addOperator(subject: Inspectable): PipelineNode {
    const node = new PipelineNode(this.downstream, 'operator');
    this.connections.set(node, { id: subject.name ? ++this.lastId : 0, subject });
    return node;
  }

  setHolding(holder: PipelineNode, isHolding: boolean): void {
    if (holder.isHolding === isHolding) return;
    holder.isHolding = isHolding;
    this.hasChanged = true;
    if (!holder.hasHeld) noteHolder(holder);
    if (!isHolding && holder.waiters?.size) this.released.push(holder);
    if (holder.closesValve) {
      const wasOpen = this.isOpen;
      if (isHolding) this.closers.push(holder);
      else remove(this.closers, holder);
      if (this.isOpen !== wasOpen) this.onFlip();
    }
    if (this.released.size > 0 || this.watchers.size > 0) this.settle();
  }

  /**
   * Ends the hold of a consumer that is being unsubscribed. RxJS may not have unsubscribed its shared source yet,
   * which could then emit for ever, with no consumer left to close the valve. So after `TEARDOWN_ALLOWANCE` values,
   * the sources are paused for a microtask.
   */
  releaseInTeardown(holder: PipelineNode): void {
    if (!holder.isHolding) return;
    this.allowance = TEARDOWN_ALLOWANCE;
    this.setHolding(holder, false);
    this.allowance = undefined;
  }

  /** A source is about to emit. */
  countValue(): void {
    if (this.allowance === undefined || --this.allowance > 0) return;
    this.setHolding(this.teardownHold, true);
    Promise.resolve().then(() => this.setHolding(this.teardownHold, false));
  }

  /** A holder that keeps `node` from emitting, if there is one. */
  blockerOf(node: PipelineNode): PipelineNode | undefined {
    return this.teardownHold.isHolding ? this.teardownHold : this.holderOf(node);
  }

  /** The same, but ignoring `teardownHold`, which lasts only for a microtask. */
  holderOf(node: PipelineNode): PipelineNode | undefined {
    for (let result = node.result; result; result = resultAround(result)) {
      if (result.isHolding) return result;
    }
    for (const closer of this.closers) {
      if (closer === this.manualHold || obeys(node, closer)) return closer;
    }
    return undefined;
  }

  /**
   * Queues a source behind a holder. `wake` is called when nothing blocks `node`, after those that have waited longer.
   */
  wait(blocker: PipelineNode, node: PipelineNode, wake: () => void): Waiter {
    const waiter = { score: this.arrivals++, node, wake, waiters: undefined, isCancelled: false };
    enqueue(blocker, waiter);
    return waiter;
  }

  /**
   * Notes that a waiter has values queued. The sources upstream of it give it their turns, since otherwise that queue
   * would grow.
   */
  noteQueue(waiter: Waiter): void {
    if (waiter.node.isFed) this.waitersWithQueue.add(waiter);
  }

  cancel(waiter: Waiter): void {
    waiter.waiters?.cancel(waiter);
    waiter.waiters = undefined;
    if (this.waitersWithQueue.size > 0) this.waitersWithQueue.delete(waiter);
  }

  /**
   * Wakes the sources and calls the watchers after a hold has changed. A change that happens meanwhile is handled by
   * the same loop, so the stack stays flat.
   */
  settle(): void {
    if (this.isSettling) return;
    this.isSettling = true;
    try {
      wakeUp(() => this.actOnChanges());
    } finally {
      this.isSettling = false;
    }
  }

  private actOnChanges(): void {
    while (this.hasChanged) {
      while (this.released.size > 0) this.wakeWaitersOf(this.released.shift());
      this.hasChanged = false;
      if (this.watchers.size > 0) this.watchers.forEach((watcher) => watcher());
    }
  }

  private wakeWaitersOf(holder: PipelineNode): void {
    const waiters = holder.waiters!;
    while (waiters.size > 0 && !holder.isHolding) {
      const waiter = waiters.shift();
      waiter.waiters = undefined;
      const blocker = this.blockerOf(waiter.node);
      if (blocker) enqueue(blocker, waiter);
      else this.giveTurn(waiter, holder);
    }
  }

  private giveTurn(waiter: Waiter, holder: PipelineNode): void {
    const next = this.nextToEmit(waiter);
    if (next !== waiter) {
      waiter.score = this.arrivals++;
      enqueue(holder, waiter);
    }
    this.cancel(next);
    next.wake();
  }

  /** The waiter with a queue that is furthest downstream of `waiter` and could emit now, or else `waiter` itself. */
  private nextToEmit(waiter: Waiter): Waiter {
    let lowest = waiter;
    for (const other of this.waitersWithQueue) {
      if (feeds(lowest.node, other.node) && !this.blockerOf(other.node)) lowest = other;
    }
    return lowest;
  }
}

function enqueue(holder: PipelineNode, waiter: Waiter): void {
  holder.waiters ??= new CancellableHeap();
  waiter.waiters = holder.waiters;
  holder.waiters.push(waiter);
}

/** Does not keep the order. */
function remove<T>(items: T[], item: T): void {
  const last = items.pop()!;
  if (last !== item) items[items.indexOf(item)] = last;
}
