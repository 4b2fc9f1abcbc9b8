import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import {
  Component,
  DestroyRef,
  DOCUMENT,
  inject,
  Injectable,
  signal,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs';
import {
  catchError,
  defer,
  filter,
  fromEvent,
  map,
  merge,
  mergeMap,
  of,
  race,
  retry,
  Subject,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import { isTransient, PATIENCE, waitAfter } from './failures';

/** A batch may be sent twice, so the server must skip an id that it has. */
interface Tracked {
  id: string;
  name: string;
}

/** With keepalive a request outlives the page, as a beacon does, and its answer can be seen. */
async function post(batch: Tracked[]): Promise<void> {
  const body = JSON.stringify(batch);
  const response = await fetch('/api/events', { method: 'POST', body, keepalive: true });
  // An answer that breaks off confirms nothing.
  await response.text();
  const { ok, status, headers } = response;
  if (!ok) throw new HttpErrorResponse({ status, headers: new HttpHeaders(headers) });
}

@Injectable({ providedIn: 'root' })
export class Tracker {
  private readonly page = inject(DOCUMENT);
  private readonly events$ = new Subject<Tracked>();
  private readonly flush$ = new Subject<void>();
  private readonly hidden$ = fromEvent(this.page, 'visibilitychange').pipe(
    filter(() => this.page.hidden),
  );
  readonly unsent = signal(0);
  readonly refused = signal(0);

  constructor() {
    this.events$
      .pipe(
        takeUntilDestroyed(),
        batchCount(50, { maxWait: 60_000, flushOn: merge(this.hidden$, this.flush$) }),
        mergeMap((batch) => this.send(batch)),
      )
      .subscribe((count) => this.unsent.update((unsent) => unsent - count));
  }

  track(name: string): void {
    this.unsent.update((unsent) => unsent + 1);
    this.events$.next({ id: crypto.randomUUID(), name });
    // A hidden page may get no further event or timer.
    if (this.page.hidden) this.flush();
  }

  flush(): void {
    this.flush$.next();
  }

  private send(batch: Tracked[]) {
    const delay = (error: unknown, attempt: number) =>
      isTransient(error)
        ? race(timer(waitAfter(error, attempt)), this.hidden$)
        : throwError(() => error);
    return defer(() => post(batch)).pipe(
      timeout(PATIENCE),
      retry({ delay }),
      catchError(() => of(this.refused.update((refused) => refused + batch.length))),
      map(() => batch.length),
    );
  }
}

@Component({
  selector: 'app-analytics',
  template: `
    <button (click)="tracker.track('like')">Like</button>
    <p role="status">{{ tracker.unsent() }} to send</p>
    @if (tracker.refused()) {
      <p role="alert">{{ tracker.refused() }} refused by the server</p>
    }
  `,
})
export class Analytics {
  protected readonly tracker = inject(Tracker);

  constructor() {
    inject(DestroyRef).onDestroy(() => this.tracker.flush());
  }
}
