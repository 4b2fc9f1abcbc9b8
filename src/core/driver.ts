import { asyncScheduler, noop, Observable, type ObservableInput, type OperatorFunction } from 'rxjs';
import { check } from './check';
import { Deadline } from './deadline';
import { asyncInput } from './inputs/async';
import type { Input } from './inputs/input';
import { pushedInput } from './inputs/pushed';
import { syncInput } from './inputs/sync';
import { createLimit } from './limit';
import { Ledger } from './ledger';
import { Pacer } from './pacer';
import type { Pullable } from './readers/open';
import { aSource, kindOf, type Source } from './source';
import type { Plan } from './strategy';
import { subscribe } from './subscribe';
import { waits } from './wait';

/**
 * Nothing is emitted until every input is subscribed, or a subscriber could push into one that is not yet heard. But
 * a synchronous input may never return, so past this many values emitting starts anyway.
 */
const PATIENCE = 1000;

/** Opens and releases the inputs, listed or from a stream, and steps the strategy whenever something has changed. */
export function drive<T, R>(
  sources: Source<T>[] | Observable<Source<T>>,
  [operator, options, createStrategy, ledger = new Ledger(operator)]: Plan<T, R>,
): Observable<R> {
  return new Observable<R>((output) => {
    const limit = createLimit(operator, options);
    const inputs = new Set<Input<T>>();
    let added = 0;
    let unstarted = 0;
    let busy = false;
    let failure: [error: unknown] | undefined;

    const overflow = (): Error => {
      const input = awaited ? awaited() : [...inputs].find(({ ready }) => !ready);
      return limit.error(
        input ? `input ${input.index}` : driver.sealed ? 'the subscriber' : 'the outer stream',
      );
    };

    /** Values whose place was already certain still go first, but nothing more is read. */
    const fail = (error: unknown): void => {
      // RxJS passes an error that comes too late to `config.onStoppedNotification`.
      if (driver.closed) return output.error(error);
      failure ??= [error];
      driver.stopped = true;
      drain();
    };

    const attempt = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        fail(error);
      }
    };

    const drain = (): void => {
      if (busy) {
        // The heads that are being emitted right now still count as held.
        if (!driver.stopped && limit.held > limit.max + inputs.size) fail(overflow());
        return;
      }
      if (unstarted > 0 && !driver.stopped && limit.held < PATIENCE && limit.held <= limit.max) return;
      busy = true;
      try {
        while (!driver.closed && step());
        if (failure) throw failure[0];
        if (limit.held > limit.max && !driver.closed) throw overflow();
      } catch (error) {
        output.error(error);
      }
      busy = false;
      deadline?.run();
    };

    const open = (list: Source<T>[]): void => {
      const pulled: (() => void)[] = [];
      const pushed: (() => void)[] = [];
      for (const source of list) {
        check(operator, `input ${added}`, source, aSource);
        const input = {
          index: added++,
          ready: false,
          done: false,
          head: undefined as T,
          read: noop,
          advance: noop,
          release: noop,
        };
        const kind = kindOf(source);
        if (kind === 'async') pulled.push(asyncInput(driver, input, source as Pullable<T>));
        else if (kind === 'array' || kind === 'iterable')
          pulled.push(syncInput(driver, input, source as Iterable<T>, kind === 'array'));
        else pushed.push(pushedInput(driver, input, source as ObservableInput<T>));
        inputs.add(input);
        driver.silent++;
        add?.(input);
      }
      // Pulled inputs go first, so that they are at hand if a synchronous Observable never returns.
      unstarted = list.length;
      for (const start of [...pulled, ...pushed]) {
        unstarted--;
        if (!driver.stopped) attempt(start);
      }
      drain();
    };

    const seal = (): void => {
      driver.sealed = true;
      driver.silent--;
    };

    const deadline = waits(options)
      ? new Deadline(options.maxWait!, options.scheduler ?? asyncScheduler, drain)
      : undefined;
    const pacer = deadline && new Pacer(deadline, () => inputs.forEach((input) => input.read()));
    const reader = Symbol();
    const driver = {
      limit,
      deadline,
      pacer,
      claimFor: (input: Input<T>) => (readOnce: object) =>
        ledger.claim(readOnce, reader, `input ${input.index}`),
      inputs,
      closed: false,
      stopped: false,
      sealed: false,
      silent: 1,
      drain,
      fail,
      wake(input: Input<T>, done: boolean): void {
        driver.silent--;
        input.ready = !done;
        if ((input.done = done)) inputs.delete(input);
        wake?.(input);
      },
      vacate(input: Input<T>, done: boolean): void {
        input.ready = false;
        input.head = undefined as T;
        if ((input.done = done)) inputs.delete(input);
        else driver.silent++;
      },
      keep(): void {
        if (++limit.held > limit.max) throw overflow();
      },
      complete(): void {
        if (!failure) output.complete();
      },
    };
    const { add, wake, step, awaited } = createStrategy(output, driver);

    output.add(() => {
      driver.closed = driver.stopped = true;
      deadline?.release();
      pacer?.release();
      for (const input of inputs) attempt(input.release);
    });

    if (Array.isArray(sources)) {
      seal();
      open(sources);
    } else {
      const complete = (): void => {
        seal();
        drain();
      };
      subscribe(sources, output, { next: (source) => attempt(() => open([source])), complete, error: fail });
    }
  });
}

/** Runs a plan over the source and a list of other inputs. */
export function driveWith<T, R>(others: Source<T>[], plan: Plan<T, R>): OperatorFunction<T, R> {
  return (source) => drive([source, ...others], plan);
}

/** Runs a plan over the inputs that the source emits. */
export function driveAll<T, R>(plan: Plan<T, R>): OperatorFunction<unknown, R> {
  return (outer) => drive(outer as Observable<Source<T>>, plan);
}
