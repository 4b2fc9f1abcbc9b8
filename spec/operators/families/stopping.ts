import { Subject, takeUntil } from 'rxjs';
import { watch } from '../../support/streams';

/** Sends `values` on a live feed, and then stops. `create` gets the feed, and the operator that stops it. */
export function stopped(values, create) {
  const [feed, stop] = [new Subject(), new Subject()];
  const seen = watch(create(feed, takeUntil(stop)));
  values.forEach((value) => feed.next(value));
  stop.next();
  return seen;
}

/** For an operator with several inputs, of which one never ends. */
export function endsOnlyAtALaterStop(operator, values) {
  test('ends only if the stop comes after it', () => {
    expect(stopped(values, (feed, stop) => feed.pipe(operator, stop)).end).toBe('complete');
    expect(stopped(values, (feed, stop) => feed.pipe(stop, operator)).end).toBe('open');
  });
}
