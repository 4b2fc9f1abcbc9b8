import { from, type Observable, type ObservableInput, type Subscriber } from 'rxjs';
import { check } from '../arguments/check';
import { anInput, type Input, kindOf } from '../inputs/kinds';
import { type Call, type CombineOptions, defineCall } from './call';
import { combine } from './combine';
import type { Lane } from './lane';
import type { Combiner } from './combiner';
import type { LaneRule } from './rule';

function passOn<T>(output: Subscriber<T>, combiner: Combiner<T>): LaneRule<T> {
  let only: Lane<T>;
  return {
    passesOn: true,
    add(lane: Lane<T>): void {
      only = lane;
    },
    drain(): void {
      while (only.state === 'ready' && combiner.mayEmit()) {
        output.next(only.head);
        only.advance();
      }
      if (only.state === 'done') combiner.complete();
    },
  };
}

/** A call that passes one input on as it is. `name` is what an error calls that input. */
export function definePassOn<T>(operator: string, name: string, options: CombineOptions = {}): Call<T, T> {
  return defineCall(operator, options, passOn<T>, name);
}

/** Like `from`, which however leaves a stream or an async iterator open when its subscriber leaves. */
export function observe<T>(input: Input<T>, call: Call<T, T>): Observable<T> {
  return kindOf(input) === 'observable' ? from(input as ObservableInput<T>) : combine([input], call);
}

/** Returns a function that checks what a user's callback returned, and observes it. */
export function createResultObserver<R>(
  operator: string,
  callback: string,
  expected = anInput,
): (result: unknown) => Observable<R> {
  const name = `the result of ${callback}`;
  const call = definePassOn<R>(operator, name);
  return (result) => {
    check(operator, name, result, expected);
    return observe(result as Input<R>, call);
  };
}
