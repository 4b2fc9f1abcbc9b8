import { from, type Observable, type ObservableInput, type Subscriber } from 'rxjs';
import { check } from './check';
import type { Ledger } from './ledger';
import { subscribe } from './subscribe';
import { drive } from './driver';
import type { Driver, Strategy } from './strategy';
import { aSource, kindOf, type Source } from './source';

function passOn<T>(output: Subscriber<T>, driver: Driver<T>): Strategy<T> {
  return {
    step() {
      const [input] = driver.inputs;
      if (!input) return driver.complete();
      if (!input.ready) return;
      output.next(input.head);
      input.advance();
      return true;
    },
  };
}

/** Like `from`, which however leaves a stream or an async iterator open when its subscriber leaves. */
export function observe<T>(operator: string, source: Source<T>, ledger: Ledger): Observable<T> {
  return kindOf(source) === 'observable'
    ? from(source as ObservableInput<T>)
    : drive([source], [operator, {}, passOn<T>, ledger]);
}

/** Makes what a user's callback returned the output. */
export function emitResult<R>(
  operator: string,
  callback: string,
  result: Source<R>,
  output: Subscriber<R>,
  ledger: Ledger,
): void {
  check(operator, `the result of ${callback}`, result, aSource);
  subscribe(observe(operator, result, ledger), output, output);
}
