import type { Subscriber } from 'rxjs';
import { type BufferCounter, createBufferCounter, MAX_BUFFER } from '../errors/bufferLimit';
import { isFromTeardown, reporting, reportStopped, reportUnhandled } from '../errors/report';
import { Port, type Stage, type StageState } from '../flow/port';
import { portBelow } from '../flow/portBelow';
import { SourcePort } from '../flow/sourcePort';
import { ReentryGuard } from '../reentry/reentryGuard';
import type { CombineConfig } from './config';
import type { Lane, Waitable } from './lane';
import type { LaneRule, RuleHost } from './laneRule';
import { Lanes } from './lanes';
import { TimeLimit } from './timeLimit';
import { causeOfBacklog, silentInput } from './waitingFor';

/**
 * - `opening`: the inputs are being subscribed. Values are buffered, since a subscriber could otherwise push one into
 *   an input that has no subscription yet. A synchronous input may never return, so past `maxBuffer` they are emitted.
 * - `running`: inputs are read and values are emitted.
 * - `failing`: an input has failed. Nothing more is read, and the values whose place was certain go before the error.
 * - `closed`: the output has ended or was unsubscribed, and every input has been released.
 */
type Phase = 'opening' | 'running' | 'failing' | 'closed';

/** One subscription to an operator with several inputs. It decides when to read, when to emit, and how to end. */
export class Combiner<T> implements RuleHost, Stage {
  /** Reading this is quicker than reading the output's `closed`, because subscribers are of many classes. */
  protected phase: Phase = 'opening';
  readonly name: string | undefined;
  readonly port: Port;
  /**
   * How many values at hand an input that was ahead may give when its turn has come. Waking its source for each one
   * takes two to three times as long.
   */
  readonly refill: number;
  readonly buffered: BufferCounter;
  readonly lanes: Lanes<T>;
  readonly rule: LaneRule<T>;
  readonly limit: TimeLimit;
  /** It has a value to emit, and waits for a consumer. */
  isRefused = false;
  protected readonly guard = new ReentryGuard();
  private readonly source: SourcePort;
  /** A stream that failed meanwhile. */
  private broken: { lane: Lane<T>; error: unknown } | undefined = undefined;
  private failure: unknown = undefined;

  constructor(
    readonly output: Subscriber<unknown>,
    readonly config: CombineConfig<T, unknown>,
  ) {
    const resume = (): void => this.resume();
    this.name = config.isResult ? undefined : config.operator;
    this.buffered = createBufferCounter(config.operator, config.options);
    this.refill = this.buffered.max < MAX_BUFFER ? 1 : 16;
    this.port = new Port(portBelow(output), this);
    this.source = new SourcePort(this.port, resume);
    this.limit = new TimeLimit(config.options, this.port, output, () => this.drain(), resume);
    this.lanes = new Lanes(this.limit.silences, config.isAlwaysSource);
    this.rule = config.createRule(output, this);
    output.add(() => this.close());
  }

  /** Only one input is still to be subscribed, if any, so values may go out. */
  beginRunning(): void {
    if (this.phase === 'opening') this.phase = 'running';
  }

  isClosed(): boolean {
    return this.phase === 'closed';
  }

  mayRead(): boolean {
    return this.phase === 'running' || this.phase === 'opening';
  }

  /** Whether a pulled lane that may be read is to be asked for a value now. */
  wants(lane: Lane<T>): boolean {
    const { mayReadAhead } = this.limit;
    return mayReadAhead && !this.source.mustWait() ? mayReadAhead() : lane.state === 'silent';
  }

  mayEmit(): boolean {
    if (this.phase === 'closed') return false;
    this.isRefused = this.isSource && !this.source.mayEmit();
    return !this.isRefused;
  }

  /** An input has had to be queued, and its sources cannot be paused for that. */
  queued(): void {
    if (this.guard.isRunning) this.guard.queued();
  }

  /**
   * Time limits must stand still during a pause even if it has nothing to emit, so it joins the line anyway. With none,
   * that would only double the time of `pull` into `orderedMap`.
   */
  noticePause(): void {
    if (!this.port.isTimed() || !this.mayRead()) return;
    if (this.isSource || this.hasPausedInput()) this.source.mustWait();
  }

  waitsFor({ wait }: Waitable = this.lanes.outer): boolean {
    return !this.limit.values?.due && !(wait?.due && this.lanes.hasValue);
  }

  waitsForAny(): boolean {
    return !this.limit.values?.due && this.lanes.silent > (this.limit.silences?.due ?? 0);
  }

  /** Lets the rule emit. Call this whenever something has changed. */
  drain(): void {
    const { phase, buffered, lanes, guard } = this;
    if (phase === 'closed') return;
    if (guard.isRunning) {
      // The heads that are being emitted right now still count as buffered, so one for each lane is allowed on top.
      if (buffered.size > buffered.max + lanes.open.size) this.fail(this.overflow());
      return;
    }
    if (phase === 'opening' && buffered.size <= buffered.max) return;
    guard.enter();
    this.emitAll();
    guard.leave();
    if (this.isSource) this.noticePause();
    if (this.limit.isSet) this.limit.update(this.mayRead(), lanes.hasValue);
  }

  /** Lets a value skip its lane, if this kind of combiner can. `emit` is then run instead of the rule. */
  emitDirectly?(emit: (value: T) => void, value: T): boolean;

  /** Values whose place was already certain still go first, but nothing more is read. The first error wins. */
  fail(error: unknown): void {
    if (this.phase === 'closed') reportStopped(error);
    if (!this.mayRead()) return;
    this.phase = 'failing';
    this.failure = error;
    this.drain();
  }

  /** The values that the stream gave before it failed go first, if only a consumer is keeping them. */
  failUnlessPaused(lane: Lane<T>, error: unknown): void {
    this.broken = { lane, error };
    this.drain();
  }

  overflowed(limit: BufferCounter): void {
    this.abort(this.overflow(limit));
  }

  complete(): void {
    if (this.mayRead()) this.output.complete();
  }

  countBuffered(change: number): void {
    this.buffered.size += change;
    if (change > 0 && this.buffered.size > this.buffered.max) throw this.overflow();
  }

  inspect(): StageState {
    return { buffered: this.buffered.size, waitingFor: silentInput(this) };
  }

  /** Otherwise it keeps no value back for a consumer, so a `takeUntil` after it finds none to drop. */
  private get isSource(): boolean {
    return this.lanes.canWait > 0;
  }

  private hasPausedInput(): boolean {
    return this.lanes.open.toArray().some(({ input }) => input.port?.line.size);
  }

  private emitAll(): void {
    const { buffered } = this;
    try {
      this.isRefused = false;
      this.rule.drain();
      if (buffered.size > buffered.max && this.mayRead()) throw this.overflow();
      if (this.isRefused) return;
      if (this.phase === 'failing') throw this.failure;
      if (this.broken?.lane.state === 'ready' && this.mayRead()) throw this.broken.error;
    } catch (error) {
      this.abort(error);
    }
  }

  private overflow(limit = this.buffered): Error {
    return limit.error(causeOfBacklog(this));
  }

  private abort(error: unknown): void {
    if (this.isClosed() && isFromTeardown(error)) return reportUnhandled(error);
    // If the subscriber's teardown throws here, the other sources that wait must still be woken.
    reporting(() => this.output.error(error))();
  }

  private resume(): void {
    this.drain();
    // Only with `maxWait` does a lane read ahead while it has a head, and so only then can it have stopped doing so.
    if (this.limit.values) for (const lane of this.lanes.open.toArray()) lane.input.resume?.();
  }

  private close(): void {
    this.phase = 'closed';
    for (let lane = this.lanes.open.first; lane; lane = lane.next) lane.input.release();
    this.source.close();
    this.port.close();
  }
}
