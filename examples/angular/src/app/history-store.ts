import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { fallbackIfEmptyFactory } from 'more-rxjs/fallbackIfEmptyFactory';
import { defer, EMPTY, map, type Observable, of, tap, timeout } from 'rxjs';
import { PATIENCE } from '../cookbook/recipes/failures';
import type { History, Service } from '../protocol';

export interface Loaded extends History {
  origin: 'cache' | 'server';
}

@Injectable({ providedIn: 'root' })
export class HistoryStore {
  private readonly http = inject(HttpClient);
  private readonly cache = new Map<Service, History>();

  load(service: Service): Observable<Loaded> {
    return this.cached(service).pipe(fallbackIfEmptyFactory(() => this.fetch(service)));
  }

  private cached(service: Service): Observable<Loaded> {
    return defer(() => {
      const history = this.cache.get(service);
      return history ? of<Loaded>({ ...history, origin: 'cache' }) : EMPTY;
    });
  }

  private fetch(service: Service): Observable<Loaded> {
    return this.http.get<History>(`/api/history/${service}`).pipe(
      timeout(PATIENCE),
      tap((history) => this.cache.set(service, history)),
      map((history) => ({ ...history, origin: 'server' })),
    );
  }
}
