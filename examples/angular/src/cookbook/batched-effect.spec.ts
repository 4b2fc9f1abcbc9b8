import type { HttpClient } from '@angular/common/http';
import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';
import { opened, reported, reportOpened } from './recipes/batched-effect';

test('sends one request for a burst, and goes on after a failed one', () =>
  new TestScheduler((a, b) => expect(a).toEqual(b)).run(({ hot, cold, expectObservable }) => {
    const [a, b, c] = [1, 2, 3].map((id) => opened({ id }));
    const answers = [cold('10ms #'), cold('10ms (x|)')];
    const http = { post: () => answers.shift() } as unknown as HttpClient;
    expectObservable(reportOpened(hot('ab 298ms c', { a, b, c }), http)).toBe('210ms f 299ms s', {
      f: reported({ ids: [1, 2], ok: false }),
      s: reported({ ids: [3], ok: true }),
    });
  }));
