import type { Observable } from 'rxjs';
import type { Input } from '../inputs/kinds';
import type { CombineConfig } from './config';

/** The input behind an Observable from `pull`, and the configuration of that `pull`. */
export interface Pulled<T> {
  readonly input: Input<T>;
  readonly config: CombineConfig<T, T>;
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
