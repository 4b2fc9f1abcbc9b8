import { AsyncPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { partitionOnce } from 'more-rxjs/partitionOnce';
import { catchError, concatAll, NEVER, timeout, toArray } from 'rxjs';
import { describe, PATIENCE } from './failures';

@Component({
  selector: 'app-request-tabs',
  imports: [AsyncPipe],
  template: `
    <button (click)="tab.set(0)">Paid ({{ (lists()[0] | async)?.length ?? '…' }})</button>
    <button (click)="tab.set(1)">Open ({{ (lists()[1] | async)?.length ?? '…' }})</button>
    <button (click)="lists.set(load())">{{ problem() ? 'Try again' : 'Refresh' }}</button>
    @if (lists()[tab()] | async; as orders) {
      @for (order of orders; track order) {
        <p>{{ order.name }}</p>
      } @empty {
        <p role="status">No orders</p>
      }
    } @else if (problem()) {
      <p role="alert">Not loaded. {{ problem() }}</p>
    } @else {
      <p role="status">Loading…</p>
    }
  `,
})
export class RequestTabs {
  private readonly http = inject(HttpClient);
  protected readonly tab = signal(0);
  protected readonly problem = signal('');
  protected readonly lists = signal(this.load());

  protected load() {
    this.problem.set('');
    const orders$ = this.http.get<{ name: string; paid: boolean }[]>('/api/orders').pipe(
      timeout(PATIENCE),
      concatAll(),
      catchError((error) => {
        this.problem.set(describe(error));
        // EMPTY would show as "No orders".
        return NEVER;
      }),
    );
    const tabs = partitionOnce(orders$, (order) => order.paid, { replay: Infinity });
    return tabs.map((tab$) => tab$.pipe(toArray()));
  }
}
