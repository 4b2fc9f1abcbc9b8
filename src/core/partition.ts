import { Observable, type Subscriber, type Subscription } from 'rxjs';
import { type BufferOptions, createLimit } from './limit';
import type { Ledger } from './ledger';
import { link } from './link';
import { emitResult } from './observe';
import { createOutlet, type Outlet } from './outlet';
import type { Source } from './source';
import { createTether } from './tether';

export type Selector<M, O = M, S = Source<unknown>> = (matching$: Observable<M>, rest$: Observable<O>) => S;
export type Halves<M, O = M> = [matching$: Observable<M>, rest$: Observable<O>];

/** One subscription to the source, shared by the two halves. */
interface Pass<T> {
  readonly outlets: Outlet<T>[];
  readonly lifetime: Subscription;
  /** The source completed or failed, as opposed to being left. */
  ended: boolean;
  hold(subscriber: Subscription): void;
  start(): void;
}

/**
 * Returns two halves of a source, and decides which pass over it each of their subscribers gets. With `output`, the
 * subscriber of a piped form, a pass begins at once: `output` gets the selector's result, or else the halves.
 */
export function partition<T>(
  operator: string,
  source: Observable<T>,
  predicate: (value: T, index: number) => boolean,
  options: BufferOptions,
  ledger: Ledger,
  output?: Subscriber<unknown>,
  selector?: Selector<T>,
): Halves<T> {
  /** The output, if it ends when the source does, or when both halves have come and gone. */
  const pairOutput = selector ? undefined : output;
  /** For each half, what a finished pass keeps for its first subscriber, even once another pass has begun. */
  const owed: (Outlet<T> | undefined)[] = [];

  const createPass = (): Pass<T> => {
    const limit = createLimit(operator, options);
    const outlets = [createOutlet<T>(limit), createOutlet<T>(limit)];
    const [lifetime, hold] = createTether();
    let index = 0;

    const next = (value: T): void => {
      const half = predicate(value, index++) ? 0 : 1;
      outlets[half].next(value);
      if (limit.held > limit.max) throw limit.error(`a subscriber to the ${half ? 'second' : 'first'} half`);
    };
    const complete = (): void => {
      pass.ended = true;
      for (const outlet of outlets) outlet.complete();
      pairOutput?.complete();
    };
    const error = (reason: unknown, fromSource?: boolean): void => {
      pass.ended = true;
      // A selector may catch the error on a half, now or when it gets to one. If it cannot, the output must hear.
      const heard = outlets.some(
        ({ subscribers, claimed }) => subscribers.length > 0 || (fromSource && !claimed),
      );
      for (const outlet of outlets) outlet.error(reason);
      (heard ? pairOutput : output)?.error(reason);
    };

    const start = (): void => link(source, lifetime, () => ({ next, complete, error }));
    const pass: Pass<T> = { outlets, lifetime, ended: false, hold, start };
    return pass;
  };

  let current: Pass<T> | undefined;

  const serve = (half: number, subscriber: Subscriber<T>): void => {
    const outlet = owed[half];
    owed[half] = undefined;
    if (outlet) return outlet.subscribe(subscriber);

    // While the output is subscribed there is no second pass: a repeated subscriber just hears the ending.
    const joins = current?.ended
      ? !current.outlets[half].claimed || output?.closed === false
      : current?.lifetime.closed === false;
    // What a pass that was left midway had kept is dropped: it is no whole stream, and the new pass starts over.
    if (!joins && current?.ended && !current.outlets[1 - half].claimed)
      owed[1 - half] ??= current.outlets[1 - half];
    const pass = (current = joins ? current! : createPass());
    pass.hold(subscriber);
    pass.outlets[half].subscribe(subscriber);
    if (!joins) pass.start();
    subscriber.add(() => {
      const gone = pass.outlets.every(({ subscribers, claimed }) => claimed && subscribers.length === 0);
      if (gone && !pass.ended) pairOutput?.complete();
    });
  };

  const halves = [0, 1].map(
    (half) => new Observable<T>((subscriber) => serve(half, subscriber)),
  ) as Halves<T>;
  if (output) {
    const pass = (current = createPass());
    pass.hold(output);
    if (selector) emitResult(operator, 'selector', selector(...halves), output, ledger);
    else output.next(halves);
    pass.start();
  }
  return halves;
}
