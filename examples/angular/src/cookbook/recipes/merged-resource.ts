import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { mergeSorted } from 'more-rxjs';
import { concatAll, toArray } from 'rxjs';

@Component({
  selector: 'app-merged-resource',
  template: `
    <button (click)="month.set(month() + 1)">Next month</button>
    @for (entry of statement.hasValue() ? statement.value() : []; track entry) {
      <p>{{ entry.date }} {{ entry.title }}</p>
    } @empty {
      <p>{{ statement.status() === 'resolved' ? 'No entries' : statement.status() }}</p>
    }
  `,
})
export class MergedResource {
  private readonly http = inject(HttpClient);
  protected readonly month = signal(1);
  protected readonly statement = rxResource({
    params: () => ({ month: this.month() }),
    stream: ({ params }) => {
      const accounts = ['/api/card', '/api/bank'].map((url) =>
        this.http
          .get<{ date: string; title: string }[]>(url, { params })
          .pipe(concatAll()),
      );
      return mergeSorted(accounts, (entry) => entry.date).pipe(toArray());
    },
  });
}
