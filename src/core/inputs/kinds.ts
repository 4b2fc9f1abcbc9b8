import { isObservable, observable, type ObservableInput, type ObservedValueOf } from 'rxjs';
import { type Expectation, hasMethod, isFunction, isNumber, isString } from '../arguments/check';
import { classOf, describe } from '../arguments/describe';

/** A web `ReadableStream`. RxJS's own type for it does not match every version of the DOM's. */
export interface WebStream<T> {
  getReader(): {
    read(): PromiseLike<{ done: false; value: T } | { done: true; value?: unknown }>;
    releaseLock(): void;
    cancel?(): PromiseLike<void>;
    closed?: PromiseLike<unknown>;
  };
}

/** Anything that RxJS's `from` accepts, but a string. */
export type Input<T> = (ObservableInput<T> & object) | WebStream<T>;

/**
 * The list `S` itself. With a plain `S`, a generic call in the list, such as a marble test's `cold('a|')`, would take
 * `unknown` from the constraint instead of its own default type.
 */
export type Inputs<S extends readonly unknown[]> = S & readonly S[number][];

/** The type of the values that an input gives. */
export type ValueOf<S> = S extends { getReader(): infer R } ? ValueReadBy<R> : ObservedValueOf<S>;

/** `getReader` is overloaded, so `R` is a union of readers. The right one is that whose `read` takes no argument. */
type ValueReadBy<R> = R extends { read(): PromiseLike<infer Result> }
  ? Result extends { done: false; value: infer T }
    ? T
    : never
  : never;

export type InputKind = 'observable' | 'array' | 'promise' | 'async' | 'iterable';

/**
 * A value that is of several kinds counts as the one that `from` would choose. The exception is an iterable with a
 * `length`, which is iterated.
 */
export function kindOf(value: unknown): InputKind | undefined {
  if (isObservable(value) || hasMethod(value, observable)) return 'observable';
  if (hasMethod(value, 'then')) return 'promise';
  if (hasMethod(value, Symbol.asyncIterator) || hasMethod(value, 'getReader')) return 'async';
  if (hasMethod(value, Symbol.iterator)) {
    // An array is read by index unless it has its own iterator.
    return Array.isArray(value) && value[Symbol.iterator] === value.values ? 'array' : 'iterable';
  }
  return isNumber((value as ArrayLike<unknown> | undefined)?.length) && !isFunction(value)
    ? 'array'
    : undefined;
}

/**
 * Whether it is a true promise, whose work goes on though nobody asks. Another thenable, such as a query, may start only
 * at `then`. zone.js replaces `Promise`, so `instanceof` would miss the platform's own.
 */
export const isPromise = (value: unknown): value is Promise<unknown> => classOf(value) === 'Promise';

export const canBePulled = (kind: InputKind | undefined): boolean =>
  kind !== 'observable' && kind !== 'promise';

export const notAString: Expectation['objection'] = (value) =>
  isString(value)
    ? `is the string ${describe(value)}, which would be read letter by letter; wrap it in an array`
    : undefined;

export const anInput: Expectation = {
  text: 'an Observable, promise, iterable or stream',
  hasType: (value) => !!kindOf(value),
  objection: notAString,
};
