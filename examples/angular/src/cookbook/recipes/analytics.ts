import { Component, DOCUMENT, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs';
import { filter, fromEvent, Subject } from 'rxjs';

@Component({
  selector: 'app-analytics',
  template: `<button (click)="events$.next('like')">Like</button>`,
})
export class Analytics {
  protected readonly events$ = new Subject<string>();

  constructor() {
    const page = inject(DOCUMENT);
    const hidden$ = fromEvent(page, 'visibilitychange').pipe(filter(() => page.hidden));
    this.events$
      .pipe(takeUntilDestroyed(), batchCount(50, { maxWait: 60_000, flushOn: hidden$ }))
      .subscribe((batch) => navigator.sendBeacon('/api/events', JSON.stringify(batch)));
  }
}
