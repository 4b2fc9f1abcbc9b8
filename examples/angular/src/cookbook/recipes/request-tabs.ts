import { AsyncPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { partitionOnce } from 'more-rxjs/partitionOnce';
import {
  catchError,
  concatAll,
  map,
  NEVER,
  startWith,
  Subject,
  switchMap,
  timeout,
  toArray,
} from 'rxjs';
import { describe, PATIENCE } from './failures';

@Component({
  selector: 'app-request-tabs',
  imports: [AsyncPipe],
  template: `
    <button (click)="tab.set(0)">Paid</button>
    <button (click)="tab.set(1)">Open</button>
    <button (click)="reload$.next()">{{ problem() ? 'Try again' : 'Refresh' }}</button>
    @if (tabs$ | async; as tabs) {
      @if (tabs[tab()] | async; as orders) {
        @for (order of orders; track order) {
          <p>{{ order.name }}</p>
        } @empty {
          <p role="status">No orders</p>
        }
      } @else if (!problem()) {
        <p role="status">Loading…</p>
      }
    }
    @if (problem()) {
      <p role="alert">Not loaded. {{ problem() }}</p>
    }
  `,
})
export class RequestTabs {
  private readonly http = inject(HttpClient);
  protected readonly tab = signal(0);
  protected readonly problem = signal('');
  protected readonly reload$ = new Subject<void>();
  protected readonly tabs$ = this.reload$.pipe(
    startWith(undefined),
    switchMap(() =>
      this.orders().pipe(partitionOnce((order) => order.paid, { replay: Infinity })),
    ),
    map((tabs) => tabs.map((tab$) => tab$.pipe(toArray()))),
  );

  private orders() {
    this.problem.set('');
    return this.http.get<{ name: string; paid: boolean }[]>('/api/orders').pipe(
      timeout(PATIENCE),
      concatAll(),
      catchError((error) => {
        this.problem.set(describe(error));
        // EMPTY would show as "No orders".
        return NEVER;
      }),
    );
  }
}
