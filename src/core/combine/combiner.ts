import { asyncScheduler, type Subscriber } from 'rxjs';
import { type BufferCounter, createBufferCounter } from '../errors/bufferLimit';
import { isFromTeardown, reporting, reportStopped, reportUnhandled } from '../errors/report';
import type { MarkRead } from '../inputs/readOnce';
import { isInterrupted, ReentryGuard } from '../reentry/reentryGuard';
import { startIdleTimer, startWaitTimer } from '../time/countdown';
import { createDeadline, type Deadline } from '../time/deadline';
import { createStarvationGuard } from '../time/starvationGuard';
import { connect } from '../valve/connect';
import type { Inspectable, OperatorState, Port } from '../valve/port';
import type { Valve } from '../valve/valve';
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
 *
 * In any phase, a closed valve lets no value be emitted, and keeps pulled inputs one value ahead.
 */
export type Phase = 'opening' | 'running' | 'failing' | 'closed';

const OUTER = 'the outer stream';

/** One subscription to an operator with several inputs. It decides when to read, when to emit, and how to end. */
export class Combiner<T> implements RuleHost, Inspectable {
  /** Reading this is quicker than reading the output's `closed`, because subscribers are of many classes. */
  phase: Phase = 'opening';
  readonly name: string | undefined;
  readonly valve: Valve | undefined;
  readonly port: Port | undefined;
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
  private watchesValve = false;
  private failure: unknown = undefined;

  constructor(
    readonly output: Subscriber<unknown>,
    private readonly config: CombineConfig<T, unknown>,
  ) {
    const { scheduler = asyncScheduler, valve, maxIdle, maxWait } = config.options;
    const drain = (): void => this.drain();
    this.fail = this.fail.bind(this);
    this.resume = this.resume.bind(this);
    this.name = config.isResult ? undefined : config.operator;
    this.buffered = createBufferCounter(config.operator, config.options);
    this.valve = valve;
    this.port = valve && connect(valve, this);
    this.idle = createDeadline(maxIdle, startIdleTimer, { scheduler, pauses: this.port }, drain);
    this.deadline = createDeadline(maxWait, startWaitTimer, { scheduler }, drain);
    this.mayReadAhead = this.deadline && createStarvationGuard(this.deadline, scheduler, output, this.resume);
    this.lanes = new Lanes(this.idle);
    this.rule = config.createRule(output, this);
    this.port?.onTurn(this.resume);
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
    if (!this.mayReadAhead) return lane.state === 'silent';
    if (this.isOpen()) return this.mayReadAhead();
    this.watchValve();
    return lane.state === 'silent';
  }

  mayEmit(): boolean {
    if (this.phase === 'closed') return false;
    return !this.port || (!isInterrupted(this.resume) && this.port.mayEmit(this.buffered.size > 0));
  }

  /** An Observable input has emitted. */
  received(): void {
    this.port?.received();
    if (this.guard.isRunning) this.guard.queued();
  }

  waitsFor({ wait }: Waitable = this.lanes.outer): boolean {
    return !this.deadline?.due && !(wait?.due && this.lanes.hasValue);
  }

  waitsForAny(): boolean {
    return !this.deadline?.due && this.lanes.silent > (this.idle?.due ?? 0);
  }

  /** Lets the rule emit. Call this whenever something has changed. */
  drain(): void {
    const { phase, buffered, port, lanes, guard } = this;
    if (phase === 'closed') return;
    if (guard.isRunning) {
      // The heads that are being emitted right now still count as buffered, so one for each lane is allowed on top.
      if (buffered.size > buffered.max + lanes.open.size) this.fail(this.overflow());
      return;
    }
    if (phase === 'opening' && buffered.size <= buffered.max) return;
    guard.enter();
    if (port) port.emitting(Combiner.emitAll, this);
    else Combiner.emitAll(this);
    guard.leave();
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

  complete(): void {
    if (this.mayRead()) this.output.complete();
  }

  countBuffered(change: number): void {
    this.buffered.size += change;
    if (change > 0 && this.buffered.size > this.buffered.max) throw this.overflow();
  }

  markReadFor(lane: Lane<T>): MarkRead {
    return (readOnce) => this.config.registry(readOnce, this.id, this.nameOf(lane));
  }

  inspect(): OperatorState {
    return {
      buffered: this.buffered.size,
      waitingFor: this.silentInput(),
    };
  }

  private static emitAll<T>(combiner: Combiner<T>): void {
    const { rule, buffered } = combiner;
    try {
      rule.drain();
      if (combiner.phase === 'failing') throw combiner.failure;
      if (buffered.size > buffered.max && combiner.mayRead()) throw combiner.overflow();
    } catch (error) {
      if (combiner.isClosed() && isFromTeardown(error)) return reportUnhandled(error);
      // If the subscriber's teardown throws here, the valve must still go on to wake its other sources.
      reporting(() => combiner.output.error(error))();
    }
  }

  private resume(): void {
    this.drain();
    // Only with `maxWait` does a lane read ahead while it has a head, and so only then can it have stopped doing so.
    if (this.deadline) for (const lane of this.lanes.open) lane.resume();
  }

  /** Reading ahead has paused for the valve, and must go on when that opens, whether or not a value is ready. */
  private watchValve(): void {
    if (this.watchesValve) return;
    this.watchesValve = true;
    this.port!.onChange(this.resume);
  }

  private isOpen(): boolean {
    return !this.port || this.port.isOpen();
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
  private overflow(): Error {
    const { buffered, lanes } = this;
    if (!this.isOpen()) return buffered.error('the valve');
    const [lane] = this.awaitedLanes();
    if (lane) return buffered.error(this.nameOf(lane));
    return buffered.error(lanes.sealed ? 'the subscriber' : OUTER);
  }

  private close(): void {
    this.phase = 'closed';
    this.deadline?.suspend();
    this.idle?.suspend();
    this.port?.disconnect();
    for (const lane of this.lanes.open) lane.release();
  }
}
