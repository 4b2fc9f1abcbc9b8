import { HttpClient } from '@angular/common/http';
import { Component, inject, Injectable, input } from '@angular/core';
import { rxResource, takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs';
import {
  catchError,
  EMPTY,
  mergeMap,
  Observable,
  skip,
  Subject,
  type Subscriber,
  takeUntil,
  tap,
  timeout,
} from 'rxjs';
import { PATIENCE } from './failures';

interface Question {
  id: number;
  caller: Subscriber<string | null>;
}

@Injectable({ providedIn: 'root' })
export class Names {
  private readonly http = inject(HttpClient);
  private readonly questions$ = new Subject<Question>();

  constructor() {
    this.questions$
      .pipe(
        batchCount(50, { maxWait: 10 }),
        mergeMap((batch) => this.ask(batch.filter(({ caller }) => !caller.closed))),
        takeUntilDestroyed(),
      )
      .subscribe();
  }

  /** Emits the name, or null if there is none. */
  get(id: number): Observable<string | null> {
    return new Observable((caller) => this.questions$.next({ id, caller }));
  }

  private ask(batch: Question[]): Observable<unknown> {
    if (batch.length === 0) return EMPTY;
    const allHaveLeft$ = new Observable<void>((leaving) => {
      for (const { caller } of batch) caller.add(() => leaving.next());
    }).pipe(skip(batch.length - 1));

    const params = { id: [...new Set(batch.map(({ id }) => id))] };
    return this.http.get<Record<number, string>>('/api/names', { params }).pipe(
      timeout(PATIENCE),
      takeUntil(allHaveLeft$),
      tap((names) => {
        for (const { id, caller } of batch) {
          caller.next(names[id] ?? null);
          caller.complete();
        }
      }),
      // Caught here, the error reaches this batch's callers and nobody else.
      catchError((error) => {
        for (const { caller } of batch) caller.error(error);
        return EMPTY;
      }),
    );
  }
}

@Component({
  selector: 'app-author',
  template: `
    <p>
      Comment by
      @if (name.isLoading()) {
        …
      } @else if (name.error()) {
        <span role="alert">(not loaded)</span>
        <button (click)="name.reload()">Try again</button>
      } @else {
        {{ name.value() ?? 'someone' }}
      }
    </p>
  `,
})
export class Author {
  private readonly names = inject(Names);
  readonly id = input.required<number>();
  protected readonly name = rxResource({
    params: this.id,
    stream: ({ params }) => this.names.get(params),
  });
}
