// Pages for the recipes that are services, or that need something to feed them.
import { AsyncPipe } from '@angular/common';
import { Component, computed, inject, input, signal } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { Store } from '@ngrx/store';
import { Names } from './recipes/batched-lookup';
import { Users } from './recipes/store-first';
import { StoreTabs } from './recipes/store-tabs';
import { measured } from './state';

@Component({
  selector: 'app-sensor',
  imports: [StoreTabs],
  template: `
    <app-store-tabs />
    @for (temperature of [18, 24, 35, 41]; track temperature) {
      <button (click)="measure(temperature)">Measure {{ temperature }}</button>
    }
  `,
})
export class Sensor {
  private readonly store = inject(Store);

  protected measure(temperature: number): void {
    this.store.dispatch(measured({ temperature }));
  }
}

@Component({
  selector: 'app-profile',
  template: `
    @for (choice of [1, 2, 3]; track choice) {
      <button (click)="id.set(choice)">User {{ choice }}</button>
    }
    <p>{{ user.hasValue() ? user.value().name : user.status() }}</p>
  `,
})
export class Profile {
  private readonly users = inject(Users);
  protected readonly id = signal(1);
  protected readonly user = rxResource({ params: this.id, stream: ({ params }) => this.users.get(params) });
}

@Component({
  selector: 'app-author',
  imports: [AsyncPipe],
  template: `<p>Comment by {{ (name$() | async) ?? 'someone' }}</p>`,
})
export class Author {
  private readonly names = inject(Names);
  readonly id = input.required<number>();
  protected readonly name$ = computed(() => this.names.get(this.id()));
}

@Component({
  selector: 'app-comments',
  imports: [Author],
  template: `
    @for (id of [1, 2, 1, 3, 99]; track $index) {
      <app-author [id]="id" />
    }
  `,
})
export class Comments {}
