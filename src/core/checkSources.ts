import { anArray, check } from './check';
import { watchForFailure } from './readers/nodeStream';
import { aSource, type Source } from './source';

/** Returns a checked copy, so that changing the array later changes nothing. */
export function checkSources<T>(operator: string, name: string, sources: readonly unknown[]): Source<T>[] {
  check(operator, name, sources, anArray);
  return Array.from(sources, (source, index) => {
    check(operator, `${name}[${index}]`, source, aSource);
    watchForFailure(source);
    return source as Source<T>;
  });
}
