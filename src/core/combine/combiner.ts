import { asyncScheduler, type Subscriber } from 'rxjs';
import { type BufferCounter, createBufferCounter, MAX_BUFFER } from '../errors/bufferLimit';
import { isFromTeardown, reporting, reportStopped, reportUnhandled } from '../errors/report';
import { Port, type Stage, type StageState } from '../flow/port';
import { portBelow } from '../flow/portBelow';
import { SourcePort } from '../flow/sourcePort';
import { markerFor, type MarkRead } from '../inputs/readOnce';
import { ReentryGuard } from '../reentry/reentryGuard';
import { startIdleTimer, startWaitTimer } from '../time/countdown';
import { createDeadline, type Deadline } from '../time/deadline';
import { isLimit } from '../time/options';
import { createStarvationGuard } from '../time/starvationGuard';
import type { CombineConfig } from './config';
import type { Lane, Waitable } from './lane';
import type { LaneRule, RuleHost } from './laneRule';
import { Lanes } from './lanes';

/**
 * - `opening`: the inputs are being subscribed. Values are buffered, since a subscriber could otherwise push one into
 *   an input that has no subscription yet. A synchronous input may never return, so past `maxBuffer` they are emitted.
 * - `running`: inputs are read and values are emitted.
 * - `failing`: an input has failed. Nothing more is read, and the values whose place was certain go before the error.
 * - `closed`: the output has ended or was unsubscribed, and every input has been released.
 */
export type Phase = 'opening' | 'running' | 'failing' | 'closed';

const OUTER = 'the outer stream';

/** One subscription to an operator with several inputs. It decides when to read, when to emit, and how to end. */
export class Combiner<T> implements RuleHost, Stage {
  /** Reading this is quicker than reading the output's `closed`, because subscribers are of many classes. */
  phase: Phase = 'opening';
  readonly name: string | undefined;
  readonly port: Port;
  /** The port below its inputs. It is paused only while a source in one of those waits for a consumer. */
  readonly inputsPort: Port;
  /**
   * How many values at hand an input that was ahead may give when its turn has come. Waking its source for each one
   * takes two to three times as long.
   */
  readonly refill: number;
  readonly buffered: BufferCounter;
  readonly lanes: Lanes<T>;
  readonly rule: LaneRule<T>;
  /** With `maxWait`, it times the buffered values. */
  readonly deadline: Deadline | undefined;
  /** With `maxIdle`, it times the silent lanes. */
  private readonly idle: Deadline | undefined;
  private readonly mayReadAhead: (() => boolean) | undefined;
  /** Stands for this subscription in the registry of inputs, which must not keep it alive. */
  private readonly id = {};
  protected readonly guard = new ReentryGuard();
  private readonly source: SourcePort;
  /** It has a value to emit, and waits for a consumer. */
  private isRefused = false;
  /** A stream that failed meanwhile. */
  private broken: { lane: Lane<T>; error: unknown } | undefined = undefined;
  private failure: unknown = undefined;

  constructor(
    readonly output: Subscriber<unknown>,
    private readonly config: CombineConfig<T, unknown>,
  ) {
    const { scheduler = asyncScheduler, maxIdle, maxWait } = config.options;
    const drain = (): void => this.drain();
    this.fail = this.fail.bind(this);
    this.resume = this.resume.bind(this);
    this.name = config.isResult ? undefined : config.operator;
    this.buffered = createBufferCounter(config.operator, config.options);
    this.refill = this.buffered.max < MAX_BUFFER ? 1 : 16;
    this.port = new Port(portBelow(output), this);
    this.inputsPort = isLimit(maxWait) ? new Port(this.port) : this.port;
    this.source = new SourcePort(this.port, this.resume);
    this.idle = createDeadline(maxIdle, startIdleTimer, { scheduler, pauses: this.port }, drain);
    this.deadline = createDeadline(maxWait, startWaitTimer, { scheduler, pauses: this.inputsPort }, drain);
    this.mayReadAhead = this.deadline && createStarvationGuard(this.deadline, scheduler, output, this.resume);
    this.lanes = new Lanes(this.idle);
    this.rule = config.createRule(output, this);
    output.add(() => this.close());
  }

  isClosed(): boolean {
    return this.phase === 'closed';
  }

  mayRead(): boolean {
    return this.phase === 'running' || this.phase === 'opening';
  }

  /** Whether a pulled lane that may be read is to be asked for a value now. */
  wants(lane: Lane<T>): boolean {
    return this.mayReadAhead && !this.source.mustWait() ? this.mayReadAhead() : lane.state === 'silent';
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

  /** Its time limits must stand still during a pause even if it has nothing to emit, so it joins the line anyway. */
  noticePause(): void {
    if (this.mayRead() && (this.isSource || this.hasPausedInput())) this.source.mustWait();
  }

  waitsFor({ wait }: Waitable = this.lanes.outer): boolean {
    return !this.deadline?.due && !(wait?.due && this.lanes.hasValue);
  }

  waitsForAny(): boolean {
    return !this.deadline?.due && this.lanes.silent > (this.idle?.due ?? 0);
  }

  /** Lets the rule emit. Call this whenever something has changed. */
  drain(): void {
    const { phase, buffered, lanes, guard } = this;
    if (phase === 'closed') return;
    if (guard.isRunning) {
      // The heads that are being emitted right now still count as buffered, so one for each lane is allowed on top.
      if (buffered.size > buffered.max + lanes.open.size) this.fail(this.overflow(buffered));
      return;
    }
    if (phase === 'opening' && buffered.size <= buffered.max) return;
    guard.enter();
    this.emitAll();
    guard.leave();
    if (this.isSource) this.noticePause();
    if (this.mayRead()) this.deadline?.run();
    else this.deadline?.suspend();
    // A silence counts only while it keeps a value waiting.
    if (this.mayRead() && lanes.hasValue) this.idle?.run();
    else this.idle?.suspend();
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
    if (change > 0 && this.buffered.size > this.buffered.max) throw this.overflow(this.buffered);
  }

  markReadFor(lane: Lane<T>): MarkRead {
    return markerFor(this.config.operator, this.nameOf(lane), this.id);
  }

  inspect(): StageState {
    return {
      buffered: this.buffered.size,
      waitingFor: this.silentInput(),
    };
  }

  /** Otherwise it keeps no value back for a consumer, so a `takeUntil` after it finds none to drop. */
  private get isSource(): boolean {
    return this.lanes.canWait > 0 || this.config.isAlwaysSource === true;
  }

  private hasPausedInput(): boolean {
    return [...this.lanes.open].some(({ port }) => port?.line.size);
  }

  private emitAll(): void {
    const { buffered } = this;
    try {
      this.isRefused = false;
      this.rule.drain();
      if (buffered.size > buffered.max && this.mayRead()) throw this.overflow(buffered);
      if (this.isRefused) return;
      if (this.phase === 'failing') throw this.failure;
      if (this.broken?.lane.state === 'ready' && this.mayRead()) throw this.broken.error;
    } catch (error) {
      this.abort(error);
    }
  }

  private abort(error: unknown): void {
    if (this.isClosed() && isFromTeardown(error)) return reportUnhandled(error);
    // If the subscriber's teardown throws here, the other sources that wait must still be woken.
    reporting(() => this.output.error(error))();
  }

  private resume(): void {
    this.drain();
    // Only with `maxWait` does a lane read ahead while it has a head, and so only then can it have stopped doing so.
    if (this.deadline) for (const lane of this.lanes.open) lane.resume();
  }

  private nameOf({ index }: Lane<T>): string {
    return this.config.names[index] ?? `input ${index}`;
  }

  private awaitedLanes(): (Lane<T> | undefined)[] {
    return this.rule.awaited
      ? [this.rule.awaited()]
      : [...this.lanes.open].filter(({ state }) => state === 'silent');
  }

  private silentInput(): string | undefined {
    const { rule, lanes } = this;
    const lane = this.awaitedLanes().find((one) => one?.state === 'silent' && this.waitsFor(one));
    if (lane) return this.nameOf(lane);
    const needsOuter = !lanes.sealed && !rule.awaited?.() && this.waitsFor();
    return needsOuter ? OUTER : undefined;
  }

  /** The error for buffering more than `maxBuffer` allows. */
  private overflow(buffered: BufferCounter): Error {
    const { lanes } = this;
    if (this.isRefused) return buffered.error('a full consumer');
    const [lane] = this.awaitedLanes();
    if (lane) return buffered.error(this.nameOf(lane));
    return buffered.error(lanes.sealed ? 'the subscriber' : OUTER);
  }

  private close(): void {
    this.phase = 'closed';
    this.deadline?.suspend();
    this.idle?.suspend();
    for (const lane of this.lanes.open) lane.release();
    this.source.close();
    this.port.close();
  }
}
