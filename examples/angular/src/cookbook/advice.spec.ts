// What the pages of the operators advise for Angular, each beside the way in which it goes wrong.
import { AsyncPipe } from '@angular/common';
import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, inject, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { partitionOnce } from 'more-rxjs/partitionOnce';
import { defer, type Observable, of, toArray } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Inbox } from './recipes/batched-effect';

@Component({ selector: 'with-root-store', template: '' })
class WithRootStore {
  readonly inbox = inject(Inbox);
}

@Component({ template: '', providers: [Inbox] })
class WithOwnStore {
  readonly inbox = inject(Inbox);
}

test.each([
  ['the root', WithRootStore, 1],
  ['the component', WithOwnStore, 0],
])('the last batch of an rxMethod whose store is in %s', (_, Host, requests) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  TestBed.configureTestingModule({ providers: [provideHttpClient(), provideHttpClientTesting()] });
  const fixture = TestBed.createComponent(Host);
  fixture.componentInstance.inbox.open(1);
  fixture.destroy();
  vi.advanceTimersByTime(200);
  const sent = TestBed.inject(HttpTestingController).match('/api/read');
  expect(sent.filter(({ cancelled }) => !cancelled)).toHaveLength(requests);
});

@Component({
  imports: [AsyncPipe],
  template: `
    @if ((bad$() | async)?.length) {
      @for (row of bad$() | async; track row) {
        {{ row }}
      }
    }
  `,
})
class BadRows {
  readonly bad$ = input.required<Observable<number[]>>();
}

test('with replay, two async pipes on an output make one request', () => {
  const request = vi.fn(() => of(-1, 2));
  const [bad$] = partitionOnce(defer(request), (row) => row < 0, { replay: Infinity });
  const fixture = TestBed.createComponent(BadRows);
  fixture.componentRef.setInput('bad$', bad$.pipe(toArray()));
  fixture.detectChanges();
  expect([fixture.nativeElement.textContent.trim(), request.mock.calls.length]).toEqual(['-1', 1]);
});
