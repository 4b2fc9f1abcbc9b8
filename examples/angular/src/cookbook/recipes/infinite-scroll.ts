import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { batchCount, createValve, mergeSorted, orderedMap } from 'more-rxjs';
import { ignoreElements, scan, startWith, Subject, take } from 'rxjs';
import { paged } from './paged';

type Post = { date: string; title: string };

@Component({
  selector: 'app-infinite-scroll',
  host: {
    style: 'display: block; height: 200px; overflow-y: auto',
    '(scroll)': 'onScroll($any($event.target))',
  },
  template: `@for (post of posts(); track post) {
    <p>{{ post.date }} {{ post.title }}</p>
  }`,
})
export class InfiniteScroll {
  private readonly valve = createValve();
  private readonly more$ = new Subject<void>();
  private readonly untilMore$ = this.more$.pipe(take(1), ignoreElements());
  protected readonly posts = toSignal(
    mergeSorted(
      ['/api/news', '/api/blog'].map((url) => paged<Post>(inject(HttpClient), url)),
      (post) => post.date,
      { descending: true, valve: this.valve },
    ).pipe(
      batchCount(15),
      // Shows a screenful, and keeps the valve closed until the user wants more.
      orderedMap((rows) => this.untilMore$.pipe(startWith(rows)), { valve: this.valve }),
      scan((all, rows) => [...all, ...rows]),
    ),
  );

  protected onScroll({ scrollTop, clientHeight, scrollHeight }: Element): void {
    if (scrollTop + clientHeight > scrollHeight - 50) this.more$.next();
  }
}
