import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';
import { inTurns } from './recipes/notifications';

test('a quiet source waits for one notice of a busy one, not for all', () =>
  new TestScheduler((a, b) => expect(a).toEqual(b)).run(({ hot, expectObservable }) => {
    const [a, b, c] = ['a', 'b', 'c'].map((text) => ({ source: 'chat', text }));
    const values = { a, b, c, m: { source: 'mail', text: 'm' } };
    const shown$ = inTurns(hot('abc 1s m', values));
    const expected = 'a 2999ms (_m) 2996ms (_b) 2996ms (_c) 2996ms _';
    expectObservable(shown$).toBe(expected, { ...values, _: null });
  }));
