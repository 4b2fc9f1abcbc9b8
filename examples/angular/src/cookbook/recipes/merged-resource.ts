import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { mergeSorted } from 'more-rxjs';
import { concatAll, timeout, toArray } from 'rxjs';
import { describe, PATIENCE } from './failures';

@Component({
  selector: 'app-merged-resource',
  template: `
    <button (click)="month.set(month() + 1)">Next month</button>
    @if (statement.isLoading()) {
      <p role="status">Loading…</p>
    } @else if (statement.error(); as error) {
      <p role="alert">Not loaded. {{ describe(error) }}</p>
      <button (click)="statement.reload()">Try again</button>
    } @else {
      @for (entry of statement.value(); track entry) {
        <p>{{ entry.date }} {{ entry.title }}</p>
      } @empty {
        <p role="status">No entries</p>
      }
    }
  `,
})
export class MergedResource {
  private readonly http = inject(HttpClient);
  protected readonly month = signal(1);
  protected readonly describe = describe;
  protected readonly statement = rxResource({
    params: () => ({ month: this.month() }),
    stream: ({ params }) => {
      const accounts = ['/api/card', '/api/bank'].map((url) =>
        this.http
          .get<{ date: string; title: string }[]>(url, { params })
          .pipe(timeout(PATIENCE), concatAll()),
      );
      return mergeSorted(accounts, (entry) => entry.date).pipe(toArray());
    },
  });
}
