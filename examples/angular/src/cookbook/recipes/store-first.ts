import { HttpClient } from '@angular/common/http';
import { Component, inject, Injectable, input } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { Store } from '@ngrx/store';
import { fallbackIfEmptyFactory } from 'more-rxjs/fallbackIfEmptyFactory';
import {
  filter,
  first,
  type Observable,
  race,
  switchMap,
  take,
  tap,
  timeout,
} from 'rxjs';
import { selectUser, type User, userLoaded } from './state';
import { describe, PATIENCE } from './failures';

@Injectable({ providedIn: 'root' })
export class Users {
  private readonly store = inject(Store);
  private readonly http = inject(HttpClient);

  get(id: number): Observable<User> {
    const stored$ = this.store.select(selectUser(id));
    const request$ = this.http.get<User>(`/api/user/${id}`).pipe(
      timeout(PATIENCE),
      tap((user) => this.store.dispatch(userLoaded({ user }))),
    );
    return stored$.pipe(
      take(1),
      filter(Boolean),
      // If the user reaches the store meanwhile, a slow answer must not overwrite that.
      fallbackIfEmptyFactory(() => race(stored$.pipe(first(Boolean)), request$)),
      // From then on, follow the store.
      switchMap(() => stored$.pipe(filter(Boolean))),
    );
  }
}

@Component({
  selector: 'app-user-name',
  template: `
    @if (user.isLoading()) {
      <p role="status">Loading…</p>
    } @else if (user.error(); as error) {
      <p role="alert">Not loaded. {{ describe(error) }}</p>
      <button (click)="user.reload()">Try again</button>
    } @else {
      <p>{{ user.value()?.name }}</p>
    }
  `,
})
export class UserName {
  private readonly users = inject(Users);
  readonly id = input.required<number>();
  protected readonly user = rxResource({
    params: this.id,
    stream: ({ params }) => this.users.get(params),
  });
  protected readonly describe = describe;
}
