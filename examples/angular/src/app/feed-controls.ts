import { DecimalPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import {
  ChangeDetectionStrategy,
  Component,
  inject,
  input,
  NgZone,
  type Signal,
  signal,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import {
  catchError,
  concatMap,
  debounceTime,
  EMPTY,
  map,
  merge,
  type Observable,
  Subject,
  tap,
  timeout,
} from 'rxjs';
import { PATIENCE } from '../cookbook/recipes/failures';
import { type Service, SERVICES, type Settings } from '../protocol';
import type { Counts, Tallies } from './views';

const POLL_MS = 1000;

@Component({
  selector: 'app-feed-controls',
  imports: [DecimalPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @for (service of services; track service) {
      @let stalled = settings()?.stalled?.includes(service);
      @let scrambled = !!settings()?.scrambled?.includes(service);
      @let status = stalled ? 'stalled' : connected()[service]() ? 'live' : 'connecting';
      @let tally = tallies()[service];
      <section class="card" [class]="service" [id]="service">
        <h2>
          <b>{{ service }}</b> <span class="status" [class]="status">{{ status }}</span>
        </h2>
        <p>
          <strong class="received">{{ tally?.received ?? 0 | number }}</strong> received ·
          <strong class="late">{{ tally?.late ?? 0 | number }}</strong> late
          @if (mended()[service]; as count) {
            · <strong class="mended">{{ count | number }}</strong> mended
          }
          @if (tally?.missed) {
            · <strong class="missed">{{ tally?.missed | number }}</strong> missed
          }
        </p>
        <div class="buttons">
          <button (click)="send('POST', (stalled ? 'resume/' : 'stall/') + service)">
            {{ stalled ? 'Resume' : 'Stall' }}
          </button>
          <button (click)="send('POST', 'drop/' + service)">Drop connection</button>
          <button
            title="The server shuffles and repeats events, and resequence mends that"
            [attr.aria-pressed]="scrambled"
            (click)="send('POST', (scrambled ? 'unscramble/' : 'scramble/') + service)"
          >
            Shuffle
          </button>
        </div>
      </section>
    }
    <section class="card" id="rate">
      <h2>Events a second <code>batchCount</code></h2>
      @if (fault()) {
        <p role="alert">{{ fault() }} <button (click)="send('GET', 'settings')">Ask again</button></p>
      } @else {
        <p>Ten updates a second at most</p>
      }
      <div class="buttons">
        @for (rate of rates; track rate) {
          <button [attr.aria-pressed]="settings()?.rate === rate" (click)="send('POST', 'rate/' + rate)">
            {{ rate | number }}
          </button>
        }
      </div>
    </section>
  `,
})
export class FeedControls {
  readonly tallies = input.required<Tallies>();
  readonly mended = input.required<Counts>();
  readonly connected = input.required<Record<Service, Signal<boolean>>>();

  protected readonly services = SERVICES;
  protected readonly rates = [0, 6, 60, 2000];
  protected readonly settings = signal<Settings | undefined>(undefined);
  protected readonly fault = signal('');
  private readonly http = inject(HttpClient);
  private readonly requests$ = new Subject<Observable<Settings>>();

  constructor() {
    const zone = inject(NgZone);
    const failed = (): Observable<never> => {
      this.fault.set('The feed server did not answer');
      return EMPTY;
    };
    // Another tab may change the settings. So it asks again when it has heard nothing for a while.
    const answered$ = new Subject<void>();
    const polls$ = answered$.pipe(
      debounceTime(POLL_MS),
      map(() => this.http.get<Settings>('/api/settings')),
    );
    // One at a time, or a slow answer would show settings that a later request has changed.
    merge(this.requests$, polls$)
      .pipe(
        concatMap((request$) =>
          request$.pipe(
            timeout(PATIENCE),
            catchError(failed),
            tap({ complete: () => zone.runOutsideAngular(() => answered$.next()) }),
          ),
        ),
        takeUntilDestroyed(),
      )
      .subscribe((settings) => this.settings.set(settings));
    this.send('GET', 'settings');
  }

  protected send(method: 'GET' | 'POST', path: string): void {
    this.fault.set('');
    this.requests$.next(this.http.request<Settings>(method, `/api/${path}`));
  }
}
