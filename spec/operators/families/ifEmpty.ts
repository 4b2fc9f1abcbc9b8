import { EMPTY, finalize, NEVER, of, Subject, throwError } from 'rxjs';
import { boom, explode, valuesOf, watch } from '../../support/streams';

export function callsFactoryIfEmpty(operator) {
  test('calls the factory once per subscription to an empty source, and at no other time', () => {
    const factory = jest.fn(() => []);
    for (const source of [of(undefined), throwError(() => boom), NEVER]) {
      watch(source.pipe(operator(factory))).subscription.unsubscribe();
    }
    expect(factory).not.toHaveBeenCalled();
    const output = EMPTY.pipe(operator(factory));
    valuesOf(output);
    valuesOf(output);
    expect(factory.mock.calls).toEqual([[], []]);
  });

  test('a throwing factory becomes the error', () => {
    expect(watch(EMPTY.pipe(operator(explode))).end).toBe(boom);
  });

  test.each([[EMPTY], [new Subject()]])('the source is released before the factory runs: %#', (source) => {
    const order = [];
    watch(
      source.pipe(
        finalize(() => order.push('released')),
        operator(() => [order.push('factory')]),
      ),
    );
    source.complete?.();
    expect(order).toEqual(['released', 'factory']);
  });

  test('the factory does not run if releasing the source made the subscriber leave', () => {
    const source = new Subject();
    const factory = jest.fn();
    const seen = watch(
      source.pipe(
        finalize(() => seen.subscription.unsubscribe()),
        operator(factory),
      ),
    );
    source.complete();
    expect(factory).not.toHaveBeenCalled();
  });
}
