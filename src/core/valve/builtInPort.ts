import type { SchedulerLike } from 'rxjs';
import type { StartCountdown, StartTimer } from '../time/countdown';
import { learnPath, PipelineNode, type Waiter } from './pipelineNode';
import type { ConsumerPort } from './port';
import { TimeLimits } from './timeLimits';
import type { ValveState } from './valveState';

/** A port on a valve from `createValve`. */
export class BuiltInPort implements ConsumerPort {
  private waiter: Waiter | undefined = undefined;
  private turnListener: (() => void) | undefined = undefined;
  /** What `disconnect` must undo. Most ports have nothing. */
  private teardowns: (() => void)[] | undefined = undefined;

  constructor(
    private readonly state: ValveState,
    private readonly node: PipelineNode,
  ) {}

  /** The port of one result of this consumer. While it is holding, the sources in that result wait. */
  openResult(): BuiltInPort {
    return new BuiltInPort(this.state, new PipelineNode(this.node, 'result'));
  }

  /** Whether any operator on this valve has been subscribed upstream of it. */
  get isFed(): boolean {
    return this.node.isFed;
  }

  isOpen(): boolean {
    return !this.state.blockerOf(this.node);
  }

  mayEmit(hasQueue: boolean): boolean {
    const blocker = this.state.blockerOf(this.node);
    if (!blocker) {
      this.state.countValue();
      return true;
    }
    this.waiter ??= this.state.wait(blocker, this.node, () => this.takeTurn());
    if (hasQueue) this.state.noteQueue(this.waiter);
    return false;
  }

  onTurn(listener: () => void): void {
    this.turnListener = listener;
  }

  onChange(listener: () => void): void {
    this.state.watchers.add(listener);
    this.onDisconnect(() => this.state.watchers.delete(listener));
  }

  pausable(startTimer: StartTimer, scheduler: SchedulerLike): StartCountdown {
    this.state.timeLimits ??= new TimeLimits(this.state);
    const limit = this.state.timeLimits.add(this.node, startTimer, scheduler);
    this.onDisconnect(() => limit.release());
    return (job, delay) => limit.start(job, delay);
  }

  setHolding(isHolding: boolean): void {
    this.state.setHolding(this.node, isHolding);
  }

  subscribing<T>(job: (argument: T) => void, argument?: T): void {
    this.runAs(this.node, undefined, job, argument!);
  }

  emitting<T>(job: (argument: T) => void, argument?: T): void {
    this.runAs(this.node.downstream, this.node, job, argument!);
  }

  received(): void {
    const { sender } = this.state;
    if (sender && sender.downstream !== this.node) learnPath(sender, this.node);
  }

  disconnect(): void {
    if (this.waiter) this.state.cancel(this.waiter);
    this.teardowns?.forEach((teardown) => teardown());
    this.state.connections.delete(this.node);
    this.state.releaseInTeardown(this.node);
  }

  private takeTurn(): void {
    this.waiter = undefined;
    this.turnListener!();
  }

  private onDisconnect(teardown: () => void): void {
    this.teardowns ??= [];
    this.teardowns.push(teardown);
  }

  private runAs<T>(
    downstream: PipelineNode | undefined,
    sender: PipelineNode | undefined,
    job: (argument: T) => void,
    argument: T,
  ): void {
    const { state } = this;
    const { downstream: outerDownstream, sender: outerSender } = state;
    state.downstream = downstream;
    state.sender = sender;
    try {
      job(argument);
    } finally {
      state.downstream = outerDownstream;
      state.sender = outerSender;
    }
  }
}
