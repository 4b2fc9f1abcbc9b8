import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, NgZone, signal } from '@angular/core';
import { takeUntilDestroyed, toSignal } from '@angular/core/rxjs-interop';
import { partitionOnce } from 'more-rxjs/partitionOnce';
import { merge, Observable, Subject } from 'rxjs';
import { type Service, SERVICES } from '../protocol';
import { EventList } from './event-list';
import { feed } from './feed';
import { FeedControls } from './feed-controls';
import { HistoryPane } from './history-pane';
import { inTimeOrder, MAX_WAIT_MS } from './ordering';
import { Pause } from './pause';
import { Saving } from './saving';
import { SavingPane } from './saving-pane';
import { digest, latest, perService, type Tallies, tallies, transactions } from './views';

/** With zone.js, keeps connections and timers from triggering change detection. Signals still do. */
function outsideZone<T>(source$: Observable<T>): Observable<T> {
  const zone = inject(NgZone);
  return new Observable((subscriber) => zone.runOutsideAngular(() => source$.subscribe(subscriber)));
}

@Component({
  selector: 'app-event-console',
  imports: [DecimalPipe, EventList, FeedControls, HistoryPane, SavingPane],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './event-console.html',
})
export class EventConsole {
  protected readonly maxWait = MAX_WAIT_MS;
  protected readonly connected = { gateway: signal(false), stock: signal(false), billing: signal(false) };
  protected readonly pause = new Pause();

  private readonly disorder$ = new Subject<Service>();
  protected readonly mended = toSignal(this.disorder$.pipe(perService()), { initialValue: {} });

  private readonly rows$ = outsideZone(
    inTimeOrder(
      SERVICES.map((service) =>
        feed(service, { status: this.connected[service].set, disorder: () => this.disorder$.next(service) }),
      ),
    ),
  );

  // The first subscriber of either output opens the connections, and the last to leave closes them.
  private readonly outputs = partitionOnce(this.rows$, (row) => row.level === 'error');
  protected readonly alerts = toSignal(this.outputs[0].pipe(latest(6)), { initialValue: [] });
  protected readonly timeline = toSignal(this.outputs[1].pipe(this.pause.gate(), latest(100)), {
    initialValue: [],
  });

  // Further subscribers join the same pass.
  private readonly all$ = merge(...this.outputs);
  protected readonly tallies = toSignal(this.all$.pipe(tallies()), { initialValue: {} as Tallies });
  protected readonly orders = toSignal(this.all$.pipe(transactions(), latest(6)), { initialValue: [] });
  protected readonly digest = toSignal(this.all$.pipe(digest('gateway', 'billing', 6)), { initialValue: [] });
  protected readonly saving = inject(Saving);

  constructor() {
    this.all$.pipe(takeUntilDestroyed()).subscribe((row) => this.saving.add(row));
  }
}
