import {
  type BufferOptions,
  createBufferCounter,
  MAX_BUFFER,
  pushBackLimit,
} from '../../core/errors/bufferLimit';
import { Queue } from '../../core/structures/queue';
import { InnerSubject } from '../../core/subscription/innerSubject';
import { ReplaySubject } from './replaySubject';

export const operator = 'partitionOnce';

export interface PartitionOptions extends BufferOptions {
  /**
   * Each output replays its last so many values to every subscriber, as `shareReplay` does. By default it buffers all
   * its values, for its first subscriber only.
   */
  replay?: number | undefined;
}

/** Where one pass sends the values of one output. */
export type Outlet<T> = InnerSubject<T> | ReplaySubject<T>;

/** Fewer values than this are not worth asking the garbage collector about. */
const MANY = 1000;

/** The values that one output keeps for a subscriber who is yet to come, from one pass to the next. */
export class OutputBuffer<T> {
  /** Those of the latest pass, unless that is over and done with. */
  outlet: Outlet<T> | undefined = undefined;
  /** Those of passes that were left. */
  stranded: Queue<T> | undefined = undefined;
  /** The Observable, until it is left to the garbage collector to say whether anyone else has it. */
  output: object | undefined = undefined;
  private collector: FinalizationRegistry<undefined> | undefined = undefined;
  private isReachable = true;

  constructor(
    readonly name: string,
    private readonly options: PartitionOptions,
  ) {}

  get size(): number {
    return (this.outlet?.kept.size ?? 0) + (this.stranded?.size ?? 0);
  }

  /** The outlet for a new pass. Without `replay`, what a failed pass has not delivered stays, ahead of the new values. */
  openOutlet(): Outlet<T> {
    const { options } = this;
    this.outlet =
      options.replay === undefined
        ? new InnerSubject(this.outlet?.isObserved ? undefined : this.takeUndelivered())
        : new ReplaySubject(options.replay, pushBackLimit(operator, options));
    if (!this.isReachable) this.outlet.stopKeeping();
    return this.outlet;
  }

  /** The pass is over and done with. Without `replay`, what it has not delivered is set aside. */
  closeOutlet(): void {
    const values = this.takeUndelivered();
    this.outlet?.stopKeeping();
    this.outlet = undefined;
    while (values?.size) (this.stranded ??= new Queue()).push(values.shift());
  }

  /** Call this when it has grown. It throws if the two outputs together keep too much. */
  checkSize(other: OutputBuffer<T>): void {
    const { size, options } = this;
    if (size >= MANY && this.output) this.watchOutput(this.output);
    if (size + other.size <= (options.maxBuffer ?? MAX_BUFFER)) return;
    const limit = createBufferCounter(operator, options);
    throw options.replay === undefined
      ? limit.error(
          `a subscriber to ${this.name}`,
          '; subscribe to both or set replay, or for only one use filter',
        )
      : limit.error('further subscribers to replay to', '; lower replay');
  }

  private takeUndelivered(): Queue<T> | undefined {
    const { outlet } = this;
    return outlet instanceof InnerSubject ? outlet.takeKept() : undefined;
  }

  /** An output that has been collected can get no subscriber, so nothing need be kept for one. */
  private watchOutput(output: object): void {
    this.output = undefined;
    this.collector = new FinalizationRegistry(() => this.stopKeeping());
    this.collector.register(output, undefined);
  }

  private stopKeeping(): void {
    this.isReachable = false;
    this.stranded = undefined;
    this.outlet?.stopKeeping();
  }
}
