import { asyncScheduler, Observable, type OperatorFunction, type Subscriber, Subscription } from 'rxjs';
import type { CombineConfig } from '../../core/combine/config';
import { configurePassThrough, passThrough } from '../../core/combine/passThrough';
import { type BufferCounter, createBufferCounter, pushBackLimit } from '../../core/errors/bufferLimit';
import { mayBeWindow, SOURCE_DOES_NOT_PAUSE } from '../../core/flow/consumer';
import { Port, type Stage, type StageState } from '../../core/flow/port';
import { portBelow } from '../../core/flow/portBelow';
import { checkInput } from '../../core/inputs/checkInputs';
import type { Input } from '../../core/inputs/kinds';
import { runRule } from '../../core/subscription/runRule';
import { isLimit } from '../../core/time/options';
import { type Backlog, Job, ValueBacklog } from './backlog';
import type { WorkerConfig } from './config';
import { Ending, type Outcome } from './ending';
import { Fullness } from './fullness';
import { KeyQueues } from './keyQueues';
import { RateLimiter } from './rate';
import type { Worker } from './worker';
import { type PoolHost, WorkerPool } from './workerPool';

/** An operator that hands its backlog to workers, and pauses its sources while they have enough. */
export function operateWithWorkers<T, V, R>(config: WorkerConfig<T, V>): OperatorFunction<T, R> {
  const resultConfig = {
    ...configurePassThrough<R>(config.operator, 'the result of project'),
    isResult: true as const,
  };
  return (source) => new Observable<R>((output) => new Dispatcher(config, resultConfig, output).read(source));
}

/** One subscription to such an operator. It decides when a job starts, and whether there are enough. */
class Dispatcher<T, V, R> implements PoolHost<R>, Stage {
  readonly name: string;
  readonly buffered: BufferCounter;
  readonly port: Port;
  readonly project: WorkerConfig<T, V>['project'];
  private readonly fullness: Fullness | undefined;
  private readonly ending: Ending;
  private readonly concurrency: number;
  private readonly pool: WorkerPool<R>;
  private readonly rate: RateLimiter | undefined;
  private readonly keyQueues: KeyQueues<T, R> | undefined;
  private readonly sourceLifetime = new Subscription();
  private backlog!: Backlog<T, V>;
  private prefetch: number;
  private isDispatching = false;
  /** `changed` was called while a job was being started or a result emitted, so it could not act. */
  private hasMissedChange = false;

  constructor(
    private readonly config: WorkerConfig<T, V>,
    private readonly resultConfig: CombineConfig<R, R>,
    readonly output: Subscriber<R>,
  ) {
    const { rate, concurrency, prefetch = 0, scheduler = asyncScheduler } = config.options;
    const changed = (): void => this.changed();
    this.name = config.operator;
    this.port = new Port(portBelow(output), this);
    this.fullness = config.isConsumer ? new Fullness(this.port, changed) : undefined;
    this.ending = new Ending(output);
    this.buffered = createBufferCounter(config.operator, config.options);
    this.project = config.project;
    this.concurrency = concurrency;
    this.prefetch = prefetch;
    this.pool = new WorkerPool(this, config.Order);
    this.rate = rate && new RateLimiter(config.operator, rate, scheduler, changed);
    // Workers that wait for their keys are bounded by the concurrency, so they count only if that is no bound.
    const keyCounter = isLimit(concurrency) ? createBufferCounter(config.operator, {}) : this.buffered;
    this.keyQueues = config.keyOfWorker && new KeyQueues(config.keyOfWorker, keyCounter);
  }

  read(source: Observable<T>): void {
    const { output, buffered, port, sourceLifetime: lifetime } = this;
    output.add(lifetime);
    output.add(() => {
      this.rate?.cancel();
      this.pool.unsubscribeAll();
    });
    runRule(source, lifetime, port, pushBackLimit(this.name, this.config.options), (run) => {
      this.backlog = this.config.createBacklog({
        buffered,
        lifetime,
        pauses: port,
        run,
        dispatch: () => this.changed(),
      });
      return {
        start: this.backlog.start,
        next: this.createReceiver(),
        complete: () => this.sourceEnded('complete'),
        error: (error, fromSource) => {
          const mayWait = this.ending.hasFailedJob || this.config.options.flushOnError !== false;
          if (fromSource && mayWait) this.sourceEnded({ error });
          else this.abort(error);
        },
      };
    });
    output.add(() => port.close());
  }

  check(result: unknown): Input<R> {
    return checkInput(this.config.operator, this.resultConfig.names[0], result);
  }

  pull(result: Input<R>): Observable<R> {
    return passThrough(result, this.resultConfig);
  }

  inspect(): StageState {
    const { running, waiting, results, streams } = this.pool.inspect();
    const uncounted = this.keyQueues?.buffered === this.buffered ? 0 : waiting;
    return { running, streams, buffered: this.buffered.size + uncounted + results };
  }

  callEnded(worker: Worker<R>): void {
    this.keyQueues?.release(worker);
    if (this.ending.hasFailedJob && this.pool.needingSource === 0) this.sourceLifetime.unsubscribe();
  }

  freed(job: Job<unknown>): void {
    this.backlog.finish?.(job as Job<V>);
  }

  callFailed(worker: Worker<R>, error: unknown): void {
    if (!this.config.options.finishOnError || this.output.closed) return this.abort(error);
    if (!this.ending.jobFailed(error)) return;
    this.rate?.cancel();
    this.pool.dropWaiting();
    // Another job may be reading an open window, which only the source can complete.
    if (this.pool.needingSource === Number(worker.needsSource)) this.sourceLifetime.unsubscribe();
  }

  abort(error: unknown): void {
    this.ending.abort(error);
  }

  /** Starts the jobs that can start, pauses or wakes the source, and ends the output if all is done. */
  changed(): void {
    this.hasMissedChange = this.isNested;
    if (this.hasMissedChange) return;
    this.startJobs();
    // This comes after the jobs have started, because a source that is woken emits into this operator at once.
    this.updateFullness();
    if (this.ending.outcome && this.pool.workers.size === 0 && !this.rate?.isWaitedFor) this.ending.finish();
  }

  /** A promise resolves in a microtask of its own, so this is never nested. */
  resolved(): void {
    const { fullness, port } = this;
    if (!fullness || !port.isHolding) return this.changed();
    this.startJobs();
    if (this.pool.workers.size === 0) fullness.updateNow();
    else fullness.updateSoon();
  }

  private get isNested(): boolean {
    return this.isDispatching || this.pool.isEmitting;
  }

  private get freeWorkers(): number {
    return this.concurrency - this.pool.workers.size;
  }

  /**
   * Returns the handler of the source's values. It is a closure because, in `batchMap`, most values run only this
   * code, where reading fields of `this` is a large part of the cost.
   */
  private createReceiver(): (value: T) => void {
    const { buffered, backlog, ending, keyQueues } = this;
    const isDirect = backlog instanceof ValueBacklog && !keyQueues && !this.rate;
    return (value) => {
      if (ending.hasFailedJob) return this.sourceLifetime.unsubscribe();
      if (this.prefetch > 0 && mayBeWindow(value)) this.prefetch = 0;
      if (isDirect && this.hasIdleWorker) return this.startAtOnce(new Job(value));
      keyQueues?.note(value);
      backlog.add(value);
      if (this.isNested) this.updateFullness();
      if (buffered.size > buffered.max) throw this.overflow();
    };
  }

  private get hasIdleWorker(): boolean {
    return this.freeWorkers > 0 && !this.isNested && !this.backlog.hasJob();
  }

  /** The usual case, with no rate or key. Skipping the backlog saves a tenth of the time that a value takes. */
  private startAtOnce(job: Job<unknown>): void {
    const { pool } = this;
    this.isDispatching = true;
    this.hasMissedChange = false;
    pool.start(pool.add(job));
    this.isDispatching = false;
    if (this.hasMissedChange) this.changed();
    else this.updateFullness();
  }

  private overflow(): Error {
    const otherCause = this.rate?.isWaitedFor ? 'the rate' : (this.keyQueues ?? this.backlog).awaited;
    return this.buffered.error(
      (this.freeWorkers > 0 && otherCause) || 'a free worker',
      this.fullness && SOURCE_DOES_NOT_PAUSE,
    );
  }

  private sourceEnded(outcome: Outcome): void {
    this.ending.sourceEnded(outcome);
    this.sourceLifetime.unsubscribe();
    this.backlog.flush?.();
    this.changed();
  }

  private startJobs(): void {
    const { order } = this.pool;
    this.isDispatching = true;
    do order.advance();
    while (this.takeStep());
    this.isDispatching = false;
  }

  /** Starts a job or, with keys, queues a worker behind its key. Returns whether it could. */
  private takeStep(): boolean {
    const { pool, backlog, keyQueues, rate } = this;
    const hasFreeKey = keyQueues?.hasReady();
    if (!hasFreeKey && (this.freeWorkers === 0 || !backlog.hasJob())) return false;
    if (this.ending.hasFailedJob || this.output.closed) return false;
    if (keyQueues && !hasFreeKey) {
      keyQueues.add(pool.add(backlog.take()));
      return true;
    }
    const weight = rate ? this.weighNextJob(rate) : 1;
    if (weight === undefined || (rate && !rate.allowsStart(weight))) return false;
    pool.start(keyQueues ? keyQueues.take() : pool.add(backlog.take()));
    rate?.countStart(weight);
    return true;
  }

  /** `undefined` if weighing has failed, and so ended the output. */
  private weighNextJob(rate: RateLimiter): number | undefined {
    if (!this.config.options.rate!.weight) return 1;
    try {
      return rate.weightOf(this.keyQueues?.peek().job ?? this.backlog.peek());
    } catch (error) {
      this.abort(error);
      return undefined;
    }
  }

  private hasEnough(): boolean {
    if (this.ending.hasFailedJob) return false;
    // A window of RxJS's loses the values that come while it waits.
    if (this.keyQueues?.waitingObservables) return true;
    const free = this.rate ? Math.min(this.freeWorkers, this.rate.room) : this.freeWorkers;
    return this.backlog.hasEnough(free + this.prefetch, this.pool.needingSource > 0);
  }

  private updateFullness(): void {
    if (!this.output.closed) this.fullness?.set(this.hasEnough());
  }
}
