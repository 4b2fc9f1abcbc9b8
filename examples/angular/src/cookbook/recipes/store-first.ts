import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { Store } from '@ngrx/store';
import { fallbackIfEmptyFactory } from 'more-rxjs';
import { filter, type Observable, take, tap } from 'rxjs';
import { selectUser, type User, userLoaded } from '../state';

@Injectable({ providedIn: 'root' })
export class Users {
  private readonly store = inject(Store);
  private readonly http = inject(HttpClient);

  get(id: number): Observable<User> {
    return this.store.select(selectUser(id)).pipe(
      take(1),
      filter((user) => user !== undefined),
      fallbackIfEmptyFactory(() =>
        this.http
          .get<User>(`/api/user/${id}`)
          .pipe(tap((user) => this.store.dispatch(userLoaded({ user })))),
      ),
    );
  }
}
