import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { Component, DOCUMENT, inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs/batchCount';
import {
  catchError,
  defer,
  filter,
  fromEvent,
  mergeMap,
  of,
  retry,
  Subject,
  tap,
  timeout,
} from 'rxjs';
import { describe, PATIENCE, waitIfTransient } from './failures';

const KEPT = 'unsent-event:';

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
  readonly unsent = signal(0);
  readonly refused = signal(0);
  readonly problem = signal('');

  constructor() {
    const hidden$ = fromEvent(this.page, 'visibilitychange').pipe(
      filter(() => this.page.hidden),
    );
    this.events$
      .pipe(
        takeUntilDestroyed(),
        batchCount(50, { maxWait: 10_000, flushOn: hidden$ }),
        mergeMap((batch) => this.send(batch)),
      )
      .subscribe();
    // What earlier pages left. Each event has a key of its own, so tabs cannot erase each other's.
    this.withStorage((storage) => {
      for (const [key, name] of Object.entries(storage))
        if (key.startsWith(KEPT)) this.track(name, key.slice(KEPT.length));
    });
  }

  track(name: string, id: string = crypto.randomUUID()): void {
    this.withStorage((storage) => storage.setItem(KEPT + id, name));
    this.unsent.update((unsent) => unsent + 1);
    // A hidden page may get no further event or timer.
    if (this.page.hidden) this.send([{ id, name }]).subscribe();
    else this.events$.next({ id, name });
  }

  private withStorage(use: (storage: Storage) => void): void {
    try {
      use(this.page.defaultView!.localStorage);
    } catch {
      // It is full or denied. Events are still sent while the page lives.
    }
  }

  private send(batch: Tracked[]) {
    return defer(() => post(batch)).pipe(
      timeout(PATIENCE),
      tap({ error: (error) => this.problem.set(describe(error)) }),
      retry({ delay: waitIfTransient }),
      catchError(() => of(this.refused.update((refused) => refused + batch.length))),
      tap(() => {
        this.problem.set('');
        this.withStorage((storage) =>
          batch.forEach(({ id }) => storage.removeItem(KEPT + id)),
        );
        this.unsent.update((unsent) => unsent - batch.length);
      }),
    );
  }
}

@Component({
  selector: 'app-analytics',
  template: `
    <button (click)="tracker.track('like')">Like</button>
    <p role="status">{{ tracker.unsent() }} to send</p>
    @if (tracker.problem()) {
      <p role="alert">{{ tracker.problem() }} Trying again…</p>
    }
    @if (tracker.refused()) {
      <p role="alert">{{ tracker.refused() }} refused by the server</p>
    }
  `,
})
export class Analytics {
  protected readonly tracker = inject(Tracker);
}
