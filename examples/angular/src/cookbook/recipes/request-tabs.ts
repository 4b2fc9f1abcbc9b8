import { AsyncPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { partitionOnce } from 'more-rxjs';
import { concatAll, toArray } from 'rxjs';

@Component({
  selector: 'app-request-tabs',
  imports: [AsyncPipe],
  template: `
    <button (click)="tab.set(0)">Paid ({{ (lists()[0] | async)?.length }})</button>
    <button (click)="tab.set(1)">Open ({{ (lists()[1] | async)?.length }})</button>
    <button (click)="lists.set(load())">Refresh</button>
    @for (order of lists()[tab()] | async; track order.name) {
      <p>{{ order.name }}</p>
    }
  `,
})
export class RequestTabs {
  private readonly http = inject(HttpClient);
  protected readonly tab = signal(0);
  protected readonly lists = signal(this.load());

  protected load() {
    const orders$ = this.http.get<{ name: string; paid: boolean }[]>('/api/orders');
    return partitionOnce(orders$.pipe(concatAll()), (order) => order.paid, {
      replay: Infinity,
    }).map((output$) => output$.pipe(toArray()));
  }
}
