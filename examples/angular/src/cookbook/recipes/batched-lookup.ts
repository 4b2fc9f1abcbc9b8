import { HttpClient } from '@angular/common/http';
import { Component, inject, Injectable, input, signal } from '@angular/core';
import { rxResource, takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { batchCount } from 'more-rxjs/batchCount';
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
  /** Those whose request has failed. They wait for `tryAgain`. */
  readonly failed = signal<Question[]>([]);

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

  tryAgain(): void {
    for (const question of this.failed()) this.questions$.next(question);
    this.failed.set([]);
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
      // Caught here, the error stops no other batch.
      catchError(() => {
        this.failed.update((failed) => [...failed, ...batch]);
        for (const { caller } of batch)
          caller.add(() =>
            this.failed.update((all) => all.filter((one) => !one.caller.closed)),
          );
        return EMPTY;
      }),
    );
  }
}

/** Put it once on the page. */
@Component({
  selector: 'app-names-problem',
  template: `
    @if (names.failed().length) {
      <p role="alert">Some names are not loaded.</p>
      <button (click)="names.tryAgain()">Try again</button>
    }
  `,
})
export class NamesProblem {
  protected readonly names = inject(Names);
}

@Component({
  selector: 'app-author',
  template: `<p>
    Comment by {{ name.isLoading() ? '…' : (name.value() ?? 'someone') }}
  </p>`,
})
export class Author {
  private readonly names = inject(Names);
  readonly id = input.required<number>();
  protected readonly name = rxResource({
    params: this.id,
    stream: ({ params }) => this.names.get(params),
  });
}
