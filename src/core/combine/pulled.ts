import type { Observable } from 'rxjs';
import type { BufferCounter } from '../errors/bufferLimit';
import type { Input } from '../inputs/kinds';

/** The input behind an Observable from `pull`, and the `maxBuffer` of that `pull`, if it has one. */
export interface Pulled<T> {
  readonly input: Input<T>;
  readonly ownLimit: BufferCounter | undefined;
}

const pulls = new WeakMap<object, Pulled<unknown>>();

/** The input behind an Observable from `pull`. */
export const pulledBy = <T>(input: Input<T>): Pulled<T> | undefined =>
  pulls.get(input) as Pulled<T> | undefined;

/** Remembers that an Observable only passes on an input, so that a lane can read that input instead. */
export function markAsPull<T>(output: Observable<T>, pulled: Pulled<T>): Observable<T> {
  pulls.set(output, (pulledBy(pulled.input) ?? pulled) as Pulled<unknown>);
  return output;
}
