import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { BehaviorSubject, catchError, of, startWith, switchMap } from 'rxjs';
import { type Service, SERVICES } from '../protocol';
import { HistoryStore } from './history-store';

@Component({
  selector: 'app-history-pane',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h2>Yesterday <code>fallbackIfEmptyFactory</code></h2>
    <div class="buttons">
      @for (service of services; track service) {
        <button [attr.aria-pressed]="history()?.service === service" (click)="chosen$.next(service)">
          {{ service }}
        </button>
      }
    </div>
    @if (history(); as history) {
      <div
        class="chart"
        [class]="history.service"
        role="img"
        [attr.aria-label]="'Events by hour: ' + history.hours.join(', ')"
      >
        @for (count of history.hours; track $index) {
          <i [style.height.%]="(count / peak()) * 100"></i>
        }
      </div>
      <p class="faint">{{ history.service }} by hour, from the {{ history.origin }}</p>
    } @else if (history() === null) {
      <p role="alert">The history could not be loaded</p>
      <button (click)="chosen$.next(chosen$.value)">Try again</button>
    } @else {
      <p class="faint" role="status">Loading…</p>
    }
  `,
})
export class HistoryPane {
  private readonly store = inject(HistoryStore);
  protected readonly services = SERVICES;
  protected readonly chosen$ = new BehaviorSubject<Service>('gateway');
  protected readonly history = toSignal(
    this.chosen$.pipe(
      switchMap((service) =>
        this.store.load(service).pipe(
          catchError(() => of(null)),
          startWith(undefined),
        ),
      ),
    ),
  );
  protected readonly peak = computed(() => Math.max(1, ...(this.history()?.hours ?? [])));
}
