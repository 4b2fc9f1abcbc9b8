import { type Observable, type Subscriber, Subscription } from 'rxjs';
import { refusePromise } from '../../core/arguments/check';
import type { Predicate } from '../../core/arguments/types';
import { pushBackLimit } from '../../core/errors/bufferLimit';
import { FanOut } from '../../core/flow/fanOut';
import type { StageState } from '../../core/flow/port';
import { refCount } from '../../core/subscription/innerSubject';
import { runRule } from '../../core/subscription/runRule';
import { operator, type Outlet, type OutputBuffer, type PartitionOptions } from './outputBuffer';

/** 0 for the output of the values that match, and 1 for that of the rest. */
export type Side = 0 | 1;

export interface PartitionConfig<T> {
  readonly predicate: Predicate<T>;
  readonly options: PartitionOptions;
}

/** Hears how a pass ends. */
export interface PassListener<T> {
  /** Every subscriber has left before the source had ended. */
  left(): void;
  completed(): void;
  /** `isHeard` says whether an output passes the error on, now or when it is subscribed. */
  failed(pass: Pass<T>, error: unknown, isHeard: boolean): void;
}

/** One subscription to the source, which the two outputs share. It lasts while they, or the pipe, are subscribed. */
export class Pass<T> {
  state: 'running' | 'completed' | 'failed' = 'running';
  readonly outlets: readonly Outlet<T>[];
  private readonly fanOut: FanOut;
  private readonly retain: (subscriber: Subscription) => void;
  private readonly lifetime: Subscription;

  constructor(
    private readonly buffers: readonly OutputBuffer<T>[],
    private readonly listener: PassListener<T>,
    pipe: Subscription | undefined,
  ) {
    const inspect = (): StageState => ({ buffered: buffers[0].size + buffers[1].size });
    this.fanOut = new FanOut(pipe, { name: operator, inspect });
    this.outlets = buffers.map((buffer) => buffer.openOutlet());
    this.lifetime = new Subscription(() => this.state === 'running' && listener.left());
    this.retain = refCount(this.lifetime);
    if (pipe) this.retain(pipe);
  }

  attach(side: Side, subscriber: Subscriber<T>): void {
    this.retain(subscriber);
    this.fanOut.addBranch(subscriber, () => this.outlets[side].attach(subscriber));
  }

  read(source: Observable<T>, { predicate, options }: PartitionConfig<T>): void {
    const { outlets, buffers, listener } = this;
    let index = 0;
    runRule(source, this.lifetime, this.fanOut, pushBackLimit(operator, options), () => ({
      next: (value) => {
        const side = refusePromise(operator, 'predicate', predicate(value, index++)) ? 0 : 1;
        const outlet = outlets[side];
        outlet.next(value);
        if (outlet.kept.size > 0) buffers[side].checkSize(buffers[1 - side]);
      },
      complete: () => {
        this.state = 'completed';
        for (const outlet of outlets) outlet.end('complete');
        listener.completed();
      },
      error: (error, fromSource = false) => {
        this.state = 'failed';
        const waitsForSubscriber = fromSource && options.replay === undefined;
        const isHeard = outlets.some(
          (outlet) => outlet.isObserved || (waitsForSubscriber && !outlet.hadSubscriber),
        );
        for (const outlet of outlets) outlet.end({ error });
        listener.failed(this, error, isHeard);
      },
    }));
    this.lifetime.add(() => this.fanOut.close());
  }
}
