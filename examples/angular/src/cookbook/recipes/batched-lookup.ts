import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { batchCount } from 'more-rxjs';
import { first, map, mergeMap, Observable, share, Subject } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Names {
  private readonly http = inject(HttpClient);
  private readonly asked$ = new Subject<number>();
  private readonly answers$ = this.asked$.pipe(
    batchCount(50, { maxWait: 10 }),
    mergeMap((ids) =>
      this.http
        .get<Record<number, string>>('/api/names', { params: { id: [...new Set(ids)] } })
        .pipe(map((names) => ({ ids, names }))),
    ),
    share(),
  );

  get(id: number): Observable<string | undefined> {
    return new Observable((subscriber) => {
      const answer$ = this.answers$.pipe(first(({ ids }) => ids.includes(id)));
      answer$.pipe(map(({ names }) => names[id])).subscribe(subscriber);
      this.asked$.next(id);
    });
  }
}
